//! Random well-typed terms of the metalanguage, as text, and the extensional contexts of Fig 4.

use crate::contexts::Dice;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Process,
    /// `ref int`
    Reference,
    Function(Box<[Type; 2]>),
    Product(Box<[Type; 2]>),
    Sum(Box<[Type; 2]>),
}

pub fn function(from: Type, to: Type) -> Type {
    Type::Function([from, to].into())
}

pub type Scope = Vec<(String, Type)>;

pub fn with(scope: &Scope, name: &str, own: Type) -> Scope {
    scope
        .iter()
        .filter(|(other, _)| other != name)
        .cloned()
        .chain([(name.to_owned(), own)])
        .collect()
}

pub struct Maker(pub Dice);

impl Maker {
    pub fn any_type(&mut self, depth: usize) -> Type {
        match self.0.below(if depth == 0 { 4 } else { 9 }) {
            0 => Type::Int,
            1 => Type::Bool,
            2 | 3 => Type::Process,
            4 => Type::Product([self.any_type(depth - 1), self.any_type(depth - 1)].into()),
            5 => Type::Sum([self.any_type(depth - 1), self.any_type(depth - 1)].into()),
            _ => function(self.any_type(depth - 1), self.any_type(depth - 1)),
        }
    }

    /// `λx. M`, with a name that hides nothing.
    fn lambda(&mut self, from: &Type, to: &Type, scope: &Scope, depth: usize) -> String {
        let name = format!("z{}", scope.len());
        format!("(λ{name}. {})", self.term(to, &with(scope, &name, from.clone()), depth))
    }

    /// A `Reference` needs a variable of that type in scope.
    pub fn term(&mut self, wanted: &Type, scope: &Scope, depth: usize) -> String {
        let named: Vec<&str> =
            scope.iter().filter(|(_, own)| own == wanted).map(|(name, _)| &**name).collect();
        let (less, other) = (depth.saturating_sub(1), self.any_type(1));
        let appliers = scope.iter().filter_map(|(name, own)| match own {
            Type::Function(parts) if parts[1] == *wanted => Some((name.clone(), parts[0].clone())),
            _ => None,
        });
        let applier = appliers.clone().nth(self.0.below(appliers.count()));
        match (self.0.below(16), applier) {
            (choice, _)
                if !named.is_empty()
                    && (depth == 0 || choice == 0 || *wanted == Type::Reference) =>
            {
                self.0.pick(&named)
            }
            _ if depth == 0 => self.value(wanted, scope, 0),
            (1, _) => format!(
                "({} {})",
                self.lambda(&other, wanted, scope, less),
                self.term(&other, scope, less)
            ),
            (2, _) => format!(
                "(if {} {} {})",
                self.term(&Type::Bool, scope, less),
                self.term(wanted, scope, less),
                self.term(wanted, scope, less)
            ),
            (3, _) => format!(
                "(π1 {})",
                self.term(&Type::Product([wanted.clone(), other].into()), scope, less)
            ),
            (4, _) => {
                let sum = self.term(&Type::Sum([other.clone(), Type::Int].into()), scope, less);
                format!(
                    "(case {sum} {} {})",
                    self.lambda(&other, wanted, scope, less),
                    self.lambda(&Type::Int, wanted, scope, less)
                )
            }
            (5..9, Some((name, from))) => format!("({name} {})", self.term(&from, scope, less)),
            (9, _) if self.0.below(8) == 0 => "Ω".into(),
            _ => self.value(wanted, scope, less),
        }
    }

    fn value(&mut self, wanted: &Type, scope: &Scope, depth: usize) -> String {
        let int = |own: &mut Self| own.term(&Type::Int, scope, depth.min(1));
        match wanted {
            Type::Int if depth == 0 => self.0.below(7).to_string(),
            Type::Int => format!("({} {} {})", self.0.pick(&["+", "-", "*"]), int(self), int(self)),
            Type::Bool if depth == 0 => self.0.pick(&["true", "false"]),
            Type::Bool => format!("({} {} {})", self.0.pick(&["<", "="]), int(self), int(self)),
            Type::Reference => panic!("no location is in scope"),
            Type::Function(parts) => self.lambda(
                &parts[0],
                &parts[1],
                scope,
                depth + usize::from(parts[1] == Type::Process),
            ),
            Type::Product(parts) => format!(
                "(pair {} {})",
                self.term(&parts[0], scope, depth),
                self.term(&parts[1], scope, depth)
            ),
            Type::Sum(parts) => {
                let side = self.0.below(2);
                format!("({} {})", ["inl", "inr"][side], self.term(&parts[side], scope, depth))
            }
            Type::Process if depth == 0 => "stop".into(),
            Type::Process => {
                let has_location = scope.iter().any(|(_, own)| *own == Type::Reference);
                let location = |own: &mut Self| own.term(&Type::Reference, scope, 0);
                match self.0.below(if has_location { 8 } else { 3 }) {
                    0 => format!(
                        "(new {} {})",
                        int(self),
                        self.lambda(&Type::Reference, wanted, scope, depth)
                    ),
                    1 => format!("(read {})", self.lambda(&Type::Int, wanted, scope, depth)),
                    2 => format!("(write {} {})", int(self), self.term(wanted, scope, depth)),
                    3..6 => format!(
                        "(deref {} (λn. write n ({} n)))",
                        location(self),
                        self.lambda(&Type::Int, wanted, scope, depth)
                    ),
                    _ => format!(
                        "(update {} {} {})",
                        location(self),
                        int(self),
                        self.term(wanted, scope, depth)
                    ),
                }
            }
        }
    }

    /// T[hole] of Fig 4, and then a process that shows the value of the base type.
    pub fn context(&mut self, hole: String, own: &Type, scope: &Scope) -> String {
        match own {
            Type::Int => format!("write {hole} stop"),
            Type::Bool => format!("write (if {hole} 1 0) stop"),
            Type::Process => hole,
            Type::Reference => format!("deref {hole} (λn. write n stop)"),
            Type::Function(parts) => {
                let argument = self.term(&parts[0], scope, 2);
                self.context(format!("({hole} {argument})"), &parts[1], scope)
            }
            Type::Product(parts) => {
                let side = self.0.below(2);
                self.context(format!("(π{} {hole})", side + 1), &parts[side], scope)
            }
            Type::Sum(parts) => {
                let [left, right] =
                    parts.each_ref().map(|part| self.context("u".into(), part, scope));
                format!("case {hole} (λu. write 1 ({left})) (λu. write 2 ({right}))")
            }
        }
    }
}

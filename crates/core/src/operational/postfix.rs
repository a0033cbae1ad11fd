//! The SOS of PostFix, one match arm for each rule.

use super::numbers::Numbers;
use super::{Fired, Halt, Inferences, Machine, Marked, postfix_story as story};
use crate::budget::{Budget, MAX_CONFIGURATION_SIZE};
use crate::definition::Definition;
use crate::integer::{Arithmetic, Comparison, Int};
use crate::notation::Region;
use crate::run::Picture;
use crate::syntax::{Form, Name, Phrase, Sequence, Spare};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Num,
    Seq,
    Pop,
    Swap,
    Nget,
    SelTrue,
    SelFalse,
    Execute,
    Arithop,
    RelopTrue,
    RelopFalse,
    Dup,
}

const RULE_NAMES: [&str; 12] = [
    "num",
    "seq",
    "pop",
    "swap",
    "nget",
    "sel-true",
    "sel-false",
    "execute",
    "arithop",
    "relop-true",
    "relop-false",
    "dup",
];

/// ⟨commands, stack⟩, with the top of the stack first.
#[derive(Clone)]
pub(super) struct PostFix {
    pub commands: Sequence,
    pub stack: Sequence,
    /// How many values the last transition pushed, and how many commands.
    pub pushed: (usize, usize),
    /// The number of arguments wanted and given, if they differ.
    pub miscount: Option<std::rc::Rc<(Phrase, usize)>>,
    definition: Definition,
    numbers: Numbers,
    spare: Spare,
}

impl PostFix {
    pub fn new(
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        numbers: Numbers,
    ) -> Self {
        let wanted =
            program.item(1).filter(|count| count.numeral() != Some(&arguments.len().into()));
        let (commands, stack) = match (wanted, program.items()) {
            (None, Some(items)) => (items.after(2), arguments.clone()),
            _ => Default::default(),
        };
        let miscount = wanted.map(|wanted| (wanted.clone(), arguments.len()).into());

        Self {
            commands,
            stack,
            pushed: (0, 0),
            miscount,
            definition: definition.clone(),
            numbers,
            spare: Spare::default(),
        }
    }

    /// Makes a transition, and says by which rule and at what extra cost.
    #[inline(always)]
    pub fn transition(&mut self) -> Result<(Rule, u64), Halt> {
        let Some(command) = self.commands.first() else {
            return Err(if self.answer().is_some() { Halt::Final } else { Halt::Stuck });
        };
        let mut values = self.stack.iter();
        let (v1, v2) = (values.next(), values.next());
        let mut work = 0;
        let rule = match (command.form(), v1, v2) {
            (Form::Numeral(_), ..) => self.replace(Rule::Num, 0, [command.clone()]),
            (Form::List(..), ..) => self.replace(Rule::Seq, 0, [command.clone()]),
            (Form::Symbol(word), Some(v1), v2) => match (&**word, v1.form(), v2) {
                ("pop", ..) => self.replace(Rule::Pop, 1, []),
                ("swap", _, Some(v2)) => self.replace(Rule::Swap, 2, [v2.clone(), v1.clone()]),
                ("dup", ..) => self.replace(Rule::Dup, 0, [v1.clone()]),
                ("exec", Form::List(_, body), _) => {
                    work = if self.commands.len() > 1 { body.len() as u64 / 4 } else { 0 };
                    (self.pushed, self.commands) =
                        ((0, body.len()), body.append(self.commands.after(1)));
                    self.stack.replace(1, [], &mut self.spare);
                    Rule::Execute
                }
                ("sel", _, Some(v2)) => {
                    match self.numbers.is_nonzero(values.next().ok_or(Halt::Stuck)?)? {
                        true => self.replace(Rule::SelTrue, 3, [v2.clone()]),
                        false => self.replace(Rule::SelFalse, 3, [v1.clone()]),
                    }
                }
                ("nget", ..) => {
                    let position = self.numbers.position(v1, self.stack.len() - 1)?;
                    let value = self.stack.iter().nth(position).filter(|value| value.is_integer());
                    work = position as u64 / 8;
                    self.replace(Rule::Nget, 1, [value.ok_or(Halt::Stuck)?.clone()])
                }
                (_, _, Some(v2)) if let Some(operation) = Arithmetic::named(word) => {
                    let result;
                    (result, work) = self.numbers.calculate(operation, v2, v1, None)?;
                    self.replace(Rule::Arithop, 2, [result])
                }
                (_, _, Some(v2)) if let Some(relation) = Comparison::named(word) => match self
                    .numbers
                    .compare(relation, v2, v1)?
                {
                    true => {
                        self.replace(Rule::RelopTrue, 2, [self.numbers.numeral(Int::ONE, None)])
                    }
                    false => {
                        self.replace(Rule::RelopFalse, 2, [self.numbers.numeral(Int::ZERO, None)])
                    }
                },
                _ => return Err(Halt::Stuck),
            },
            _ => return Err(Halt::Stuck),
        };
        Ok((rule, work))
    }

    /// Consumes the command, and puts `values` (top first) in place of the top `count`.
    #[inline(always)]
    fn replace<const N: usize>(&mut self, rule: Rule, count: usize, values: [Phrase; N]) -> Rule {
        self.commands.discard(1);
        self.stack.replace(count, values, &mut self.spare);
        self.pushed = (N, 0);
        rule
    }

    /// How many values the next command looks at.
    pub fn operands(&self) -> usize {
        match self.commands.first().and_then(Phrase::symbol) {
            None => 0,
            Some("pop" | "dup" | "exec" | "nget") => 1,
            Some("sel") => 3,
            Some(_) => 2,
        }
    }
}

fn front(part: u32, count: usize) -> Region {
    Region { path: vec![part], items: Some(0..count) }
}

impl Machine for PostFix {
    fn step(&mut self) -> Result<Fired, Halt> {
        let place =
            self.commands.first().and_then(Phrase::span).map_or(u32::MAX, |span| span.start);
        if self.commands.size() + self.stack.size() > MAX_CONFIGURATION_SIZE
            && !self.commands.is_empty()
        {
            return Err(Halt::Budget(Budget::Size));
        }
        let (rule, work) = self.transition()?;
        let fingerprint = self.commands.hash() ^ self.stack.hash().rotate_left(17);
        Ok(Fired { rule: rule as u16, place, fingerprint, work: work as u32 })
    }

    fn rule_name(&self, rule: u16) -> Name {
        RULE_NAMES[usize::from(rule)].into()
    }

    fn copy(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn configuration(&self) -> Phrase {
        self.definition
            .grammar()
            .tuple([&self.commands, &self.stack].map(|part| Phrase::sequence(part.clone())))
    }

    fn answer(&self) -> Option<Phrase> {
        self.stack.first().filter(|top| self.commands.is_empty() && top.is_integer()).cloned()
    }

    fn redex(&self) -> Marked {
        let phrase = self.commands.first().cloned();
        Marked {
            regions: vec![front(0, 1), front(1, self.operands().min(self.stack.len()))],
            phrase,
        }
    }

    fn result(&self) -> Marked {
        let phrase = self.stack.first().filter(|_| self.pushed.0 == 1).cloned();
        Marked { regions: vec![front(1, self.pushed.0), front(0, self.pushed.1)], phrase }
    }

    fn rewrites_in_place(&self) -> bool {
        false
    }

    fn sentence(&self) -> String {
        story::sentence(self)
    }

    fn inferences(&self) -> Inferences {
        let mut next = self.clone();
        let made = next.transition().map(|(rule, _)| {
            (self.rule_name(rule as u16), self.configuration(), next.configuration())
        });
        made.into_iter().collect()
    }

    fn picture(&self, _: &Phrase, moving: bool) -> Option<Picture> {
        Some(story::picture(self, moving))
    }

    fn pending(&self) -> usize {
        self.commands.len()
    }

    fn horizon(&self) -> usize {
        self.commands.len().saturating_sub(1)
    }
}

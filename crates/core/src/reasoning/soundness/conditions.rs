//! A rule's premises and side conditions, as facts about the meanings of its metavariables.

use lockstep_base::integer::Comparison;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Primitive, Substitution, Term, Valuation};
use lockstep_rules::{Condition, Operand, Operator, Rule};
use lockstep_syntax::{Bindings, Bracket, Form, Match, Phrase, Sort};

use crate::proof::{Cursor, Facts, Strategy, Theorem, Theory, comparison, negation};
use crate::reasoning::subject::called_from;

const MAX_INSTANCES: usize = 64;

/// The keyword that each operator is, and what is assumed.
type Instance = (Bindings, Facts);

enum Value {
    Phrase(Phrase),
    Integer(Term),
    /// The item of a sequence at a position.
    Item(Term, Phrase),
    Undefined,
}

pub(super) struct Conditions<'a> {
    pub definition: &'a Definition,
    /// Whether a premise says that a part is stuck, not that it makes a transition.
    pub stuck: bool,
}

impl Conditions<'_> {
    /// Instances that together cover every way for the conditions to hold. None if a condition cannot be put as facts.
    pub fn instances(&self, rule: &Rule) -> Option<Vec<Instance>> {
        let grammar = self.definition.grammar();
        let mut all = vec![(Bindings::default(), self.definition.facts())];
        let mut variables = Vec::new();
        rule.from.variables(&mut variables);
        let calculates =
            rule.conditions.iter().any(|condition| !matches!(condition, Condition::Transition(..)));
        for (name, sort) in
            variables.iter().filter(|(_, sort)| calculates && grammar.is_enumeration(*sort))
        {
            let keywords = grammar.split(&grammar.variable(name, *sort), &(name.clone(), *sort));
            let each = |(bindings, facts): Instance| {
                keywords.iter().map(move |keyword| {
                    let mut bindings = bindings.clone();
                    bindings.bind(name.clone(), keyword.clone());
                    (bindings, facts.clone())
                })
            };
            all = Some(all.into_iter().flat_map(each).collect::<Vec<_>>())
                .filter(|all| all.len() <= MAX_INSTANCES)?;
        }
        for condition in &rule.conditions {
            let refined =
                all.into_iter().map(|instance| self.assume(condition, true, instance, &variables));
            all = Some(refined.collect::<Option<Vec<_>>>()?.concat())
                .filter(|all| all.len() <= MAX_INSTANCES)?;
            if let Condition::Is(pattern, _) | Condition::Transition(_, pattern) = condition {
                pattern.variables(&mut variables);
            }
        }
        Some(all)
    }

    /// 𝒞ℱ⟦configuration⟧. A rule about a part, such as a test in EL, takes that part's valuation function instead.
    pub fn meaning(&self, configuration: &Phrase) -> Option<Term> {
        let (definition, grammar) = (self.definition, self.definition.grammar());
        let sort = grammar.sort_named("Configuration")?;
        if configuration.is_in(sort) {
            return definition.configuration_meaning(configuration);
        }
        let parts = |phrase: &Phrase| match phrase.form() {
            Form::List(Bracket::Angle, parts) => parts.iter().cloned().collect(),
            _ => vec![phrase.clone()],
        };
        let given = parts(configuration);
        let function = function_for(definition, sort, &given[0])?;
        let whole = &definition.valuation_on(sort)?.name;
        definition.clauses().iter().filter(|clause| clause.function == *whole).find_map(|clause| {
            let (patterns, mut bindings) = (parts(&clause.pattern), Bindings::default());
            let mut others = patterns.iter().zip(&given).skip(1);
            let fits = patterns.len() == given.len()
                && others
                    .all(|(pattern, part)| grammar.fit(pattern, part, &mut bindings) == Match::Yes);
            let (head, arguments) = clause.body.spine();
            let is_code = matches!(head.op(), Op::Valuation(_, code) if *code == patterns[0])
                && arguments.len() == function.arity;
            let filled = Substitution::of_phrases(bindings);
            let arguments = arguments.iter().map(|argument| filled.apply(grammar, argument));
            let meaning = Term::valuation(&function.name, given[0].clone()).apply(arguments);
            (fits && is_code && definition.facts().domain_of(&meaning).is_some()).then_some(meaning)
        })
    }

    /// The error in the domain of a meaning.
    pub fn error(&self, meaning: &Term) -> Option<Term> {
        let domain = self.definition.facts().domain_of(meaning)?;
        let mut injections = self.definition.signature().injections(&domain).into_iter();
        let (injection, _) = injections.find(|(injection, _)| &*injection.summand == "Error")?;
        Some(self.definition.by_name(
            Term::leaf(Op::Injection(injection)).apply([Term::leaf(Op::Element("error".into()))]),
        ))
    }

    /// The meaning with 𝒞ℱ written out, which is how it turns up inside that of a larger configuration.
    fn part(&self, configuration: &Phrase) -> Option<Term> {
        let strategy = Strategy::new(self.definition.laws(), 2_000);
        let derivation = Cursor::new(&strategy, self.meaning(configuration)?).finish(20);
        Some(Theorem::by_rewriting(strategy.laws, derivation).ok()?.right().clone())
    }

    fn assume(
        &self,
        condition: &Condition,
        truth: bool,
        instance: Instance,
        bound: &[(lockstep_syntax::Name, Sort)],
    ) -> Option<Vec<Instance>> {
        let grammar = self.definition.grammar();
        let (bindings, mut facts) = instance;
        let filled = |phrase: &Phrase| grammar.instantiate(phrase, &bindings);
        let (pattern, operand) = match condition {
            Condition::Not(inner) => return self.assume(inner, !truth, (bindings, facts), bound),
            Condition::Holds(test) => (grammar.symbol("true"), test),
            Condition::Is(pattern, operand) => (filled(pattern), operand),
            Condition::Transition(from, to) => {
                // The induction hypothesis: the lemma holds of the premise.
                let from = self.part(&filled(from)).filter(|_| truth)?;
                let to = if self.stuck { self.error(&from)? } else { self.part(&filled(to))? };
                facts = facts.assuming_equal(from, to);
                return Some(vec![(bindings, facts)]);
            }
        };
        let mut known = bound.to_vec();
        pattern.variables(&mut known);
        let is_new = matches!(pattern.form(), Form::Variable(..)) && known.len() > bound.len();
        let mut instances = Vec::new();
        for (mut facts, value) in self.values(operand, &bindings, facts)? {
            let mut bindings = bindings.clone();
            let holds = match value {
                Value::Undefined => false,
                Value::Phrase(value) if !value.is_open() && (is_new || !pattern.is_open()) => {
                    grammar.fit(&pattern, &value, &mut bindings) == Match::Yes
                }
                Value::Item(position, sequence) if truth => {
                    let (function, meanings) = self.meanings(&sequence)?;
                    let length = Term::primitive(Primitive::Length, [meanings.clone()]);
                    facts = facts.assuming(comparison(
                        Comparison::LessOrEqual,
                        Term::integer(1),
                        position.clone(),
                    ));
                    facts = facts.assuming(comparison(
                        Comparison::LessOrEqual,
                        position.clone(),
                        length,
                    ));
                    facts = facts.assuming_equal(
                        Term::primitive(Primitive::Nth, [position, meanings]),
                        Term::valuation(&function, pattern.clone()),
                    );
                    true
                }
                value => {
                    let (named, value) =
                        (self.integer(&Value::Phrase(pattern.clone()))?, self.integer(&value)?);
                    match (is_new, truth) {
                        (true, true) => facts = facts.assuming_equal(named, value),
                        (true, false) => return None,
                        (false, _) => {
                            facts = facts.assuming(comparison(
                                if truth { Comparison::Equal } else { Comparison::NotEqual },
                                named,
                                value,
                            ))
                        }
                    }
                    truth
                }
            };
            instances.extend((holds == truth).then_some((bindings, facts)));
        }
        Some(instances)
    }

    /// `map 𝒱 S`, with the function that 𝒞ℱ maps over such sequences.
    fn meanings(&self, sequence: &Phrase) -> Option<(lockstep_syntax::Name, Term)> {
        let mut valuations = self.definition.signature().valuations.iter();
        let Form::Variable(_, sort) = sequence.item(0)?.form() else { return None };
        let function = valuations.find(|valuation| valuation.sort == sort.item())?.name.clone();
        let meanings = Term::primitive(
            Primitive::Map,
            [Term::leaf(Op::Valuator(function.clone())), Term::phrase(sequence.clone())],
        );
        Some((function, meanings))
    }

    fn integer(&self, value: &Value) -> Option<Term> {
        match value {
            Value::Integer(term) => Some(term.clone()),
            Value::Phrase(phrase) => Term::of_integer(phrase).or_else(|| {
                let numerals = self
                    .definition
                    .signature()
                    .valuations
                    .iter()
                    .find(|valuation| valuation.numerals)?;
                phrase.is_in(numerals.sort).then(|| Term::valuation(&numerals.name, phrase.clone()))
            }),
            _ => None,
        }
    }

    /// Each value that the operand can have, with the facts under which it does.
    fn values(
        &self,
        operand: &Operand,
        bindings: &Bindings,
        facts: Facts,
    ) -> Option<Vec<(Facts, Value)>> {
        let grammar = self.definition.grammar();
        let (operator, operands) = match operand {
            Operand::Phrase(phrase) => {
                return Some(vec![(facts, Value::Phrase(grammar.instantiate(phrase, bindings)))]);
            }
            Operand::Operation(operator, operands) => {
                (operator.resolved(grammar, bindings), operands)
            }
        };
        let mut values = Vec::new();
        for operand in operands {
            // An operand that splits into cases of its own is left to testing.
            let [(_, value)] =
                <[_; 1]>::try_from(self.values(operand, bindings, facts.clone())?).ok()?;
            values.push(value);
        }
        let either = |test: Term, yes, no| {
            Some(vec![(facts.assuming(test.clone()), yes), (facts.assuming(negation(&test)), no)])
        };
        let word = |word| Value::Phrase(grammar.symbol(word));
        let only = match (&operator, &values[..]) {
            (Operator::Arithmetic(operation), [a, b]) => {
                let (a, b) = (self.integer(a)?, self.integer(b)?);
                let result = Value::Integer(Term::primitive(
                    Primitive::Arithmetic(*operation),
                    [a, b.clone()],
                ));
                if operation.divides() {
                    return either(
                        comparison(Comparison::NotEqual, b, Term::integer(0)),
                        result,
                        Value::Undefined,
                    );
                }
                result
            }
            (Operator::Comparison(relation), [a, b]) => {
                return either(
                    comparison(*relation, self.integer(a)?, self.integer(b)?),
                    word("true"),
                    word("false"),
                );
            }
            (Operator::Length, [Value::Phrase(sequence)]) => {
                Value::Integer(Term::primitive(Primitive::Length, [self.meanings(sequence)?.1]))
            }
            (Operator::Nth, [position, Value::Phrase(sequence)]) => {
                Value::Item(self.integer(position)?, sequence.clone())
            }
            (Operator::Named(word), [Value::Phrase(a), Value::Phrase(b)])
                if !(word.is_open() || a.is_open() || b.is_open()) =>
            {
                let value = operator.apply(grammar, &[a.clone(), b.clone()]).ok()?;
                value.map_or(Value::Undefined, Value::Phrase)
            }
            _ => return None,
        };
        Some(vec![(facts, only)])
    }
}

/// The one function through which a configuration's meaning depends on a part such as this. Where
/// there are two, a rule that keeps only one of those meanings would be taken for sound.
fn function_for<'a>(
    definition: &'a Definition,
    configurations: Sort,
    part: &Phrase,
) -> Option<&'a Valuation> {
    let mut functions = called_from(definition, configurations);
    functions.retain(|function| part.is_in(function.sort) && function.sort != configurations);
    let is_widest = |function: &&Valuation| {
        let is_wider = |other: &&Valuation| {
            other.sort != function.sort && definition.grammar().includes(other.sort, function.sort)
        };
        !functions.iter().any(is_wider)
    };
    let widest: Vec<_> = functions.iter().copied().filter(is_widest).collect();
    if let [only] = widest[..] { Some(only) } else { None }
}

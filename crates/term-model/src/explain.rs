//! Says in plain words what a transition did, and why a run ended.

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::excerpt;
use lockstep_base::integer::abbreviated;
use lockstep_base::notation::{Formula, Style, View};
use lockstep_base::outcome::Outcome;
use lockstep_base::row::{Explanation, Instance};

use super::meta::delta::{Part, Value};
use super::meta::{Cause, Constant, Cursor, Label, Node, Notation, Omega, Term};
use super::operational::{Event, Halt, Machine, Rule};
use super::phrases::one_line;
use super::reference::equation;
use super::states::States;

pub(super) const BETA: &str = "(λx. M) N → M[N/x]";

pub(super) struct Narrator<'a> {
    pub states: States<'a>,
    pub text: &'a str,
}

impl Narrator<'_> {
    pub fn outcome(&self) -> Option<Outcome> {
        let execution = self.states.execution;
        let place = || execution.at(execution.time(), |machine, _| self.place(machine));
        Some(match execution.end? {
            Err(budget) => Outcome::Limit(budget),
            Ok(Halt::Stopped) => Outcome::Answer(self.answer()),
            Ok(Halt::Failed(cause)) => {
                let reason = |machine: &Machine, rule| self.fault(cause, machine, rule);
                Outcome::Error(execution.at(execution.time().saturating_sub(2), reason))
            }
            Ok(Halt::Diverges(Omega::Assignment)) => Outcome::Diverges(format!(
                "the value of {} is Ω, and the program uses it or ends with it; put an expression after the assignment",
                place()
            )),
            Ok(Halt::Diverges(Omega::Uninitialised)) => Outcome::Diverges(format!(
                "{} is used before it is initialised, and until then its value is Ω",
                place()
            )),
            Ok(Halt::Diverges(_)) => Outcome::Diverges(
                "the run has come to Ω, which reduces for ever without an event".into(),
            ),
            Ok(Halt::Undefined(_)) => {
                Outcome::Error("an integer is divided by zero, and no rule reduces that".into())
            }
            Ok(_) => Outcome::Error("no rule applies to this state".into()),
        })
    }

    /// What the initial continuation received. A process that has none answers with the last integer that it wrote.
    fn answer(&self) -> String {
        let execution = self.states.execution;
        let written = execution.events.iter().rev().find_map(|(_, event)| match event {
            Event::Write(n) => Some(n.to_string()),
            _ => None,
        });
        let printed = execution
            .printed
            .as_ref()
            .map(|value| shown(Part::of(std::slice::from_ref(value), 0), true));
        printed.or(written).unwrap_or_else(|| "#<void>".into())
    }

    /// The part of the program that a state's redex comes from, quoted.
    fn place(&self, machine: &Machine) -> String {
        let typed = machine.site.and_then(|span| self.text.get(span.range()));
        typed.map_or("the program".into(), |typed| {
            format!("`{}`", one_line(typed).replace('`', "'"))
        })
    }

    /// Why the state's transition leads to `error`.
    fn fault(&self, cause: Cause, machine: &Machine, rule: Option<Rule>) -> String {
        let (place, operands) = (self.place(machine), machine.operands(1));
        let detailed = || {
            let (Some(Rule::Delta(constant)), [_]) = (rule, &operands[..]) else { return None };
            let first = Part::of(&operands, 0);
            let arguments = |takes: String| {
                let given = counted(first.list().ok()?.len() as u64, "argument");
                Some(format!("{place} gives {given} to a procedure that takes {takes}"))
            };
            let not_integer = |value| {
                Some(format!("{place} needs an integer, but is given `{}`", shown(value, false)))
            };
            match (constant, cause) {
                (Constant::OutF, _) => Some(format!(
                    "{place} applies `{}`, which is not a procedure",
                    shown(first, false)
                )),
                (Constant::OutN, _) => not_integer(first),
                (Constant::Spread(count), _) => arguments(count.to_string()),
                (Constant::Primitive(primitive), Cause::ArgumentCount) => {
                    arguments(match primitive.arguments() {
                        (least, None) => format!("at least {least}"),
                        (exact, _) => exact.to_string(),
                    })
                }
                (Constant::Primitive(_), Cause::NotAnInteger) => not_integer(
                    first
                        .list()
                        .ok()?
                        .into_iter()
                        .find(|argument| !matches!(argument.value(), Ok(Value::Integer(_))))?,
                ),
                (Constant::Primitive(_), _) => Some(format!("{place} divides by zero")),
                _ => None,
            }
        };
        detailed()
            .unwrap_or_else(|| format!("the process comes to `{}`", Constant::Error(cause).name()))
    }

    pub fn ending(&self, sentence: String, view: View) -> Explanation {
        let execution = self.states.execution;
        let redex = match execution.end {
            Some(Ok(Halt::Stopped) | Err(_)) | None => None,
            _ => execution.at(execution.time(), |machine, _| machine.site),
        };
        let pictures = self.states.pictures(execution.time(), view);
        Explanation::new(sentence, None, None, pictures, redex, None)
    }

    /// The transition into the state at `time`.
    pub fn transition(&self, time: usize, view: View) -> Explanation {
        let (execution, view) = (self.states.execution, view.with_whole(false));
        let notation = Notation::new(view, self.states.scheme, 14);
        let mut explanation = Explanation::default();
        explanation.pictures = self.states.pictures(time, view);
        let before = time
            .checked_sub(1)
            .map(|earlier| execution.at(earlier, |machine, rule| (machine.innermost(), rule)));
        let Some((before, Some(rule))) = before else {
            explanation.sentence = "the run starts from the program's meaning, a term of type `pr`, and an empty store".into();
            return explanation;
        };
        let after = execution.at(time, |machine, _| machine.innermost());
        let bound = |name: &str, value: Formula| (equation(name), value);
        let term = |term: &Term| notation.formula(term);
        let cell = |location: usize| equation(&format!("l{}", location + 1));
        let label = |location: usize| match execution.store.variable(location) {
            Some(variable) => {
                format!("{}, the location of `{}`", cell(location), excerpt(&variable.name))
            }
            None => cell(location).to_string(),
        };
        let (constant, sentence, bindings) = match &rule {
            Rule::Beta(variable, argument, _) => {
                let x = if variable.in_source {
                    Formula::sentence(&format!("`{}`", variable.name))
                } else {
                    equation(&variable.name)
                };
                explanation.clause = clause(&before.head(), notation);
                let sentence = match explanation.clause {
                    Some(_) => {
                        format!("{} gets its continuation, {}", self.place(&before), term(argument))
                    }
                    None => format!("a β-step puts {} for {x}", term(argument)),
                };
                (None, sentence, vec![bound("x", x), bound("N", term(argument))])
            }
            Rule::Delta(constant) => {
                let sentence = match after.head().node() {
                    Node::Constant(Constant::Error(cause)) => {
                        self.fault(*cause, &before, Some(rule.clone()))
                    }
                    _ => purpose(*constant),
                };
                (Some(*constant), sentence, Vec::new())
            }
            Rule::New(location, contents, _) => {
                let sentence = format!(
                    "`new` allocates {}, and stores {} there",
                    label(*location),
                    term(contents)
                );
                (
                    Some(Constant::New),
                    sentence,
                    vec![bound("l", cell(*location)), bound("M", term(contents))],
                )
            }
            Rule::Deref(location) => {
                let contents = self.states.contents(*location, time, view);
                let sentence = format!("`deref` passes on {contents} from {}", label(*location));
                (
                    Some(Constant::Deref),
                    sentence,
                    vec![bound("l", cell(*location)), bound("Σ(l)", contents)],
                )
            }
            Rule::Update(location, contents) => {
                let sentence =
                    format!("`update` stores {} in {}", term(contents), label(*location));
                (
                    Some(Constant::Update),
                    sentence,
                    vec![bound("l", cell(*location)), bound("M", term(contents))],
                )
            }
            Rule::Io(Event::Read(n)) => (
                Some(Constant::Read),
                format!("the process reads {}", abbreviated(n)),
                vec![bound("n", term(&Term::integer(n.clone())))],
            ),
            Rule::Io(Event::Write(n)) => (
                Some(Constant::Write),
                format!("the process writes {}", abbreviated(n)),
                vec![bound("n", term(&Term::integer(n.clone())))],
            ),
            Rule::Io(Event::Stop) => (
                Some(Constant::Stop),
                "the process stops, which an observer sees as √".into(),
                Vec::new(),
            ),
            Rule::Io(Event::Error(cause)) => (
                Some(Constant::Error(*cause)),
                "the process ends in an error, which an observer sees as ✗".into(),
                Vec::new(),
            ),
        };
        let filled = Formula::build(|formula| {
            formula.group(0).append(&term(&before.term(usize::MAX, false))).line().symbol("→ ");
            let reduct = if after.has_ended() {
                equation("⟪⟫")
            } else {
                term(&after.term(usize::MAX, false))
            };
            formula.append(&reduct).end();
        });
        let general = equation(constant.map_or(BETA, |constant| constant.declaration().rules));
        explanation.rule =
            Some(Instance::new(rule.step().name().into(), general, filled, bindings));
        (explanation.sentence, explanation.redex) = (sentence, before.site);
        explanation
    }
}

/// The clause of the phrase that a term translates, if it does.
fn clause(term: &Term, notation: Notation) -> Option<Instance> {
    let mut cursor = Cursor::new(term);
    let phrase = loop {
        match cursor.term.node() {
            Node::Marked(Label::Phrase(phrase), _) => break phrase,
            _ => cursor = cursor.inner()?,
        }
    };
    let unfolded = Notation { unfolded: &|other| other.id == phrase.id, room: 60, ..notation };
    let filled = Formula::build(|formula| {
        formula
            .group(2)
            .append(&notation.formula(cursor.term))
            .symbol(" =")
            .line()
            .append(&unfolded.formula(cursor.term))
            .end();
    });
    let typed = Formula::build(|formula| {
        formula.put(Style::Code, phrase.text.clone());
    });
    let bindings = vec![(Formula::sentence("the phrase"), typed)];
    Some(Instance::new(
        phrase.clause.name.into(),
        equation(phrase.clause.equation),
        filled,
        bindings,
    ))
}

/// A Scheme value as Scheme prints it.
pub(super) fn shown(value: Part, whole: bool) -> String {
    match value.value() {
        Ok(Value::Integer(n)) => n
            .integer()
            .map_or("an integer".into(), |n| if whole { n.to_string() } else { abbreviated(n) }),
        Ok(Value::Boolean(b)) => {
            b.boolean().map_or("a boolean", |truth| if truth { "#t" } else { "#f" }).into()
        }
        Ok(Value::Procedure(_)) => "#<procedure>".into(),
        _ => "#<void>".into(),
    }
}

fn purpose(constant: Constant) -> String {
    let what = match constant {
        Constant::InN | Constant::InB | Constant::InU => "makes a Scheme value, and passes it on",
        Constant::InF => "makes a Scheme value of the closure, and passes it on",
        Constant::OutF => "finds that the operator's value is a procedure, which is now called",
        Constant::OutN => "finds that the value is an integer",
        Constant::Spread(_) => "finds the right number of arguments, and passes each on",
        Constant::Test | Constant::If | Constant::Case => "chooses a branch",
        Constant::Compute => "passes on the integer that has been computed",
        Constant::Print => "ends the program: it writes the value if that is an integer",
        Constant::Fix => "unrolls the recursion once",
        Constant::First | Constant::Second => "takes a part of the pair",
        _ => "computes its result",
    };
    format!("`{}` {what}", constant.name())
}

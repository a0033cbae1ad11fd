//! The machine of a user's definition. What a transition consumes and produces is read off the two configurations.

use lockstep_base::Invariant;
use lockstep_base::budget::Budget;
use lockstep_base::row::Picture;
use lockstep_languages::story::{brief, drawn};
use lockstep_meta::definition::Definition;
use lockstep_rules::{Derived, Fired, Halt, Inferences, Machine, Marked, Rule, Sos};
use lockstep_syntax::print::Region;
use lockstep_syntax::{Bindings, Bracket, Form, Match, Name, Phrase, Sequence};

/// The most items that are compared to find where a sequence changed.
const MAX_CHANGED: usize = 64;

/// A definition's rules of format 1, compiled once.
pub(crate) fn compiled(definition: &Definition) -> Option<&Sos> {
    let rules = definition.sos()?;
    Some(definition.memo(|| Sos::new(definition.signature().grammar.clone(), rules)))
}

#[derive(Clone)]
pub(super) struct Interpreted {
    definition: Definition,
    configuration: Phrase,
    previous: Option<Phrase>,
    /// The budget that the input function ran into.
    unstarted: Option<Budget>,
}

impl Interpreted {
    /// A program to which no `input` rule applies is stuck as it stands.
    pub fn new(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Option<Self> {
        let call =
            definition.grammar().tuple([program.clone(), Phrase::sequence(arguments.clone())]);
        let input = compiled(definition)?.initial(&call);
        let unstarted = input.as_ref().err().copied();
        let configuration = input.ok().flatten().unwrap_or(call);
        Some(Self { definition: definition.clone(), configuration, previous: None, unstarted })
    }

    fn next(&self) -> Result<Derived, Halt> {
        self.unstarted.map_or(Ok(()), |budget| Err(Halt::Budget(budget)))?;
        let sos = compiled(&self.definition).ok_or(Halt::Stuck)?;
        if sos.answer(&self.configuration).map_err(Halt::Budget)?.is_some() {
            return Err(Halt::Final);
        }
        sos.transition(&self.configuration).map_err(Halt::Budget)?.ok_or(Halt::Stuck)
    }

    /// The commands, or the expression or statement.
    fn code(&self) -> &Phrase {
        match self.configuration.form() {
            Form::List(Bracket::Angle, parts) => parts.first().unwrap_or(&self.configuration),
            _ => &self.configuration,
        }
    }

    /// Names the rule that came closest: one whose left side fits, or else one for the same command.
    fn why_stuck(&self) -> String {
        let grammar = self.definition.grammar();
        let Some(rules) = self.definition.sos() else { return String::new() };
        let fits = |pattern: &Phrase, phrase: &Phrase| {
            grammar.fit(pattern, phrase, &mut Bindings::default()) == Match::Yes
        };
        let fitting =
            || rules.transitions.iter().filter(|rule| fits(&rule.from, &self.configuration));
        if let Some(rule) = fitting().find(|rule| rule.is_axiom()) {
            return format!(
                "the configuration has the form of [{}], but its condition fails",
                rule.name
            );
        }
        if let Some(rule) = fitting().next_back().filter(|_| self.code().size() > 1) {
            return format!(
                "[{}] needs a part to make a transition, but that part is stuck",
                rule.name
            );
        }
        if self.previous.is_none() && self.code().is_in(grammar.program()) {
            return "no `input` rule applies to this program and its arguments".into();
        }
        let Some(command) = self.code().item(0).filter(|_| !self.rewrites_in_place()) else {
            return "the configuration is not final, and no rule applies to it".into();
        };
        let is_for_it = |rule: &&Rule| {
            let code = rule.from.item(0).and_then(|code| code.item(0));
            code.is_some_and(|first| fits(first, command))
        };
        match rules.transitions.iter().find(is_for_it) {
            Some(rule) => {
                format!("[{}] needs a configuration of the form `{}`", rule.name, brief(&rule.from))
            }
            None => format!("there is no rule for `{}`", brief(command)),
        }
    }
}

/// The parts of `phrase` that `other` does not have.
fn changed(phrase: &Phrase, other: &Phrase) -> Marked {
    let mut marked = Marked::default();
    match (phrase.form(), other.form()) {
        (Form::List(Bracket::Angle, parts), Form::List(Bracket::Angle, others))
            if parts.len() == others.len() =>
        {
            for (index, (part, other)) in
                parts.iter().zip(others.iter()).enumerate().filter(|(_, (a, b))| a != b)
            {
                narrow(part, other, vec![index as u32], &mut marked);
            }
        }
        _ => narrow(phrase, other, Vec::new(), &mut marked),
    }
    marked
}

fn narrow<'a>(
    mut phrase: &'a Phrase,
    mut other: &'a Phrase,
    mut path: Vec<u32>,
    marked: &mut Marked,
) {
    let mut items = None;
    loop {
        match (phrase.form(), other.form()) {
            (Form::List(Bracket::None, mine), Form::List(Bracket::None, theirs)) => {
                let shared = |&count: &usize| {
                    (theirs.len() + count)
                        .checked_sub(mine.len())
                        .is_some_and(|skip| mine.after(count) == theirs.after(skip))
                };
                let least = mine.len().saturating_sub(theirs.len());
                let count =
                    (least..mine.len().min(least + MAX_CHANGED)).find(shared).unwrap_or(mine.len());
                items = Some(0..count);
                phrase = mine.first().unwrap_or(phrase);
            }
            (Form::List(_, mine), Form::List(_, theirs))
                if mine.len() == theirs.len() && mine.first() == theirs.first() =>
            {
                let mut differing =
                    mine.iter().zip(theirs.iter()).enumerate().filter(|(_, (a, b))| a != b);
                if let (Some((index, pair)), None) = (differing.next(), differing.next()) {
                    (phrase, other) = pair;
                    path.push(index as u32);
                    continue;
                }
            }
            _ => {}
        }
        marked.regions.push(Region { path, items });
        marked.phrase.get_or_insert_with(|| phrase.clone());
        return;
    }
}

impl Machine for Interpreted {
    fn step(&mut self) -> Result<Fired, Halt> {
        let Derived { fired, to } = self.next()?;
        self.previous = Some(std::mem::replace(&mut self.configuration, to));
        Ok(fired)
    }

    fn rule_name(&self, rule: u16) -> Name {
        let rule = self.definition.sos().and_then(|rules| rules.transitions.get(usize::from(rule)));
        rule.map(|rule| rule.name.clone()).since("a transition records the position of its rule")
    }

    fn copy(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn configuration(&self) -> Phrase {
        self.configuration.clone()
    }

    fn answer(&self) -> Option<Phrase> {
        compiled(&self.definition)?.answer(&self.configuration).ok().flatten()
    }

    fn redex(&self) -> Marked {
        self.next().map(|derived| changed(&self.configuration, &derived.to)).unwrap_or_default()
    }

    fn result(&self) -> Marked {
        self.previous
            .as_ref()
            .map(|previous| changed(&self.configuration, previous))
            .unwrap_or_default()
    }

    fn rewrites_in_place(&self) -> bool {
        !matches!(self.code().form(), Form::List(Bracket::None, _))
    }

    fn sentence(&self) -> String {
        match self.next().map(|_| self.inferences().into_iter().next()) {
            Ok(Some((rule, from, to))) => {
                format!("The rule [{rule}] rewrites `{}` to `{}`.", brief(&from), brief(&to))
            }
            Err(Halt::Final) => "the configuration has the form of a final one".into(),
            Err(Halt::Budget(budget)) => budget.to_string(),
            _ => self.why_stuck(),
        }
    }

    fn inferences(&self) -> Inferences {
        let sos = compiled(&self.definition).filter(|_| self.next().is_ok());
        let chain = sos.map_or_else(Vec::new, |sos| sos.inferences(&self.configuration));
        chain.into_iter().take(13).collect()
    }

    fn picture(&self, _: &Phrase, moving: bool) -> Option<Picture> {
        let stack = |configuration: &Phrase, marked: Marked, role| {
            let count = marked
                .regions
                .iter()
                .find(|region| region.path == [1])
                .and_then(|region| region.items.clone());
            Some(drawn(configuration.item(1)?.items()?, count.map_or(0, |range| range.end), role))
        };
        let command = self.code().item(0).map(brief).unwrap_or_default();
        let next = self.next().ok().filter(|_| moving).map(|derived| derived.to);
        let after = next.and_then(|to| {
            Some((
                command,
                stack(&to, changed(&to, &self.configuration), lockstep_base::row::Role::Result)?,
            ))
        });
        let before = stack(
            &self.configuration,
            if moving { self.redex() } else { Marked::default() },
            lockstep_base::row::Role::Redex,
        )?;
        (!self.rewrites_in_place()).then_some(Picture::Stacks { before, after })
    }

    fn pending(&self) -> usize {
        if self.rewrites_in_place() { 0 } else { self.code().items().map_or(0, Sequence::len) }
    }

    fn horizon(&self) -> usize {
        self.pending().saturating_sub(1)
    }
}

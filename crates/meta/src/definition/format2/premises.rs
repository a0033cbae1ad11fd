//! Reads what a rule or claim asks for: judgments, `e ∈ Value`, and side conditions.

use lockstep_base::diagnostic::{Diagnostic, nearest};
use lockstep_rules::Premise;
use lockstep_syntax::Wanted;

use super::{Reader, Stretch};

type Premises = Result<Vec<Premise>, Diagnostic>;

impl Reader<'_> {
    /// A judgment or a side condition, either of which may go on with `where` or `and`.
    pub(super) fn premise(&self, text: Stretch<'_>) -> Premises {
        if let Some((before, conditions)) = text.cut("where") {
            let before = if before.is_blank() { Vec::new() } else { self.conjunction(before)? };
            return Ok([before, self.conditions(conditions)?].concat());
        }
        self.conjunction(text.after("and").unwrap_or(text))
    }

    fn conjunction(&self, text: Stretch<'_>) -> Premises {
        let error = match self.about_phrases(text) {
            Ok(premise) => return Ok(vec![premise]),
            Err(error) => self.misspelt_domain(text).unwrap_or(error),
        };
        // Whichever reader got further is likelier to have found what was meant.
        let start = |error: &Diagnostic| error.span.map(|span| span.start);
        self.conditions(text).map_err(|other| {
            if start(&other) > start(&error) && !self.is_judgment_like(text) {
                other
            } else {
                error
            }
        })
    }

    fn misspelt_domain(&self, text: Stretch<'_>) -> Option<Diagnostic> {
        let name = text.cuts("∈").last()?.1.trimmed();
        let domains = self.grammar.sorts().map(|sort| &*self.grammar.domain(sort).name);
        let meant = nearest(name.text(), domains).filter(|meant| *meant != name.text())?;
        let error = Diagnostic::at(name.span, format!("there is no domain `{}`", name.text()));
        Some(error.with_help(format!("did you mean `{meant}`?")))
    }

    fn is_judgment_like(&self, text: Stretch<'_>) -> bool {
        let mut terminals = self.grammar.judgments().flat_map(|form| form.terminals());
        terminals.any(|terminal| {
            !["=", "<", ">", ","].contains(&&*terminal.text)
                && text.text().contains(&*terminal.text)
        })
    }

    /// The text after `where`. It is the metalanguage's, but a judgment or an equation of phrases may stand among it.
    pub(super) fn conditions(&self, text: Stretch<'_>) -> Premises {
        let calculated = |text: Stretch<'_>| self.semantics.premises(text.file, text.span);
        calculated(text).or_else(|error| {
            let mut premises = Vec::new();
            for part in text.split("and") {
                match calculated(part) {
                    Ok(more) => premises.extend(more),
                    Err(_) => premises.push(
                        self.about_phrases(part)
                            .ok()
                            .or_else(|| self.equation(part))
                            .ok_or(error.clone())?,
                    ),
                }
            }
            Ok(premises)
        })
    }

    /// A judgment, its negation, or `e ∈ Value`.
    fn about_phrases(&self, text: Stretch<'_>) -> Result<Premise, Diagnostic> {
        for (symbol, holds) in [("∈", true), ("∉", false)] {
            let Some((phrase, name)) = text.cuts(symbol).last() else { continue };
            if let Some(sort) = self.grammar.sort_named(name.trimmed().text()) {
                let phrase = self
                    .pattern(phrase, Wanted::Sort(sort))
                    .or_else(|_| self.pattern(phrase, Wanted::Any))?;
                let member = Premise::Member(phrase, sort);
                return Ok(if holds { member } else { Premise::Not(Box::new(member)) });
            }
        }
        self.pattern(text, Wanted::Judgment).map(Premise::Judgment).or_else(|error| {
            let denied = text.after("¬").and_then(|rest| self.pattern(rest, Wanted::Judgment).ok());
            Ok(Premise::Not(Box::new(Premise::Judgment(denied.ok_or(error)?))))
        })
    }

    /// `τ = τ₁ → τ₂`, or the same with `≠`.
    fn equation(&self, text: Stretch<'_>) -> Option<Premise> {
        let sides = |(left, right): (Stretch<'_>, Stretch<'_>)| {
            let left = self.pattern(left, Wanted::Any).ok()?;
            let wanted = self.grammar.sort_of(&left).map_or(Wanted::Any, Wanted::Sort);
            Some(Premise::Equal(left, self.pattern(right, wanted).ok()?))
        };
        let unequal = text.cut("≠").and_then(sides).map(|equal| Premise::Not(Box::new(equal)));
        unequal.or_else(|| text.cut("=").and_then(sides))
    }
}

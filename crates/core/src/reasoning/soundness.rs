//! The lemmas of section 4.4.4.1, proved once for all runs: no rule changes a configuration's meaning (lemma 2), and
//! a stuck configuration means the error answer (lemma 3).

mod conditions;
mod stuck;

use lockstep_base::Limits;
use lockstep_base::notation::{Formula, View};
use lockstep_kernel::{Goal, Lemma, Range};
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::Op;
use lockstep_rules::{PrintRule, Rule};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, Phrase};
use lockstep_tactics::{Theory, prove_by_meeting};

use super::written::Proof;
use conditions::Conditions;

/// What a [`RuleProof`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// Lemma 2: the SOS rule keeps the meaning of a configuration.
    Transition,
    /// Lemma 3: a stuck configuration of this form means the error answer.
    Stuck,
    /// A lemma of the definition file, or an equality that the chapter's proofs cite.
    Equality,
}

/// A statement about every instance of a rule, a pattern or an equation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleProof {
    /// What kind of statement it is.
    pub claim: Claim,
    /// The name of the rule or equality, or "stuck".
    pub name: String,
    /// The rule, the pattern or the equation, with its conditions.
    pub statement: Formula,
    /// Its proof, if one was found.
    pub proof: Option<Proof>,
}

impl crate::Definition {
    /// Lemma 2 for each SOS rule, in the order of the file.
    ///
    /// ```
    /// use lockstep_core::{Definition, Language, Options};
    ///
    /// let postfix = Definition::builtin(Language::PostFix, &Options::default());
    /// assert!(postfix.rule_proofs().iter().all(|rule| rule.proof.is_some()));
    /// ```
    pub fn rule_proofs(&self) -> Vec<RuleProof> {
        (0..).map_while(|index| self.rule_proof(index)).collect()
    }

    /// Lemma 2 for one SOS rule, by its position.
    pub fn rule_proof(&self, index: usize) -> Option<RuleProof> {
        let rule = self.0.sos()?.transitions.get(index)?;
        let statement = Printer::print(View::default(), |p| {
            p.rule(self.0.grammar(), rule, &Bindings::default())
        });
        Some(RuleProof {
            claim: Claim::Transition,
            name: rule.name.to_string(),
            statement,
            proof: self.prove_rule(rule, false),
        })
    }

    /// Lemma 3 for each form of stuck configuration, which only a built-in definition lists.
    pub fn stuck_proofs(&self) -> Vec<RuleProof> {
        let proof = |pattern: Rule| {
            let statement = stuck::statement(self.0.grammar(), &pattern);
            RuleProof {
                claim: Claim::Stuck,
                name: "stuck".into(),
                statement,
                proof: self.prove_rule(&pattern, true),
            }
        };
        stuck::patterns(&self.0).into_iter().map(proof).collect()
    }

    /// The definition's lemmas and, for a built-in one, the equalities that proofs in the chapter's style cite.
    pub fn equality_proofs(&self) -> Vec<RuleProof> {
        let mut lemmas = self.0.proved_lemmas().to_vec();
        if let Some(language) = lockstep_languages::of(&self.0) {
            lemmas.extend(language.equalities(language.styled().as_ref().unwrap_or(&self.0)));
        }
        let claim = |lemma: &Lemma| RuleProof {
            claim: Claim::Equality,
            name: lemma.name().to_string(),
            statement: statement(lemma),
            proof: lemma.theorem().cloned().map(Proof::of),
        };
        lemmas.iter().map(claim).collect()
    }

    fn prove_rule(&self, rule: &Rule, stuck: bool) -> Option<Proof> {
        let conditions = Conditions { definition: &self.0, stuck };
        let mut instances = Vec::new();
        for (bindings, facts) in conditions.instances(rule)? {
            let meaning = |phrase: &Phrase| {
                conditions.meaning(&self.0.grammar().instantiate(phrase, &bindings))
            };
            let from = meaning(&rule.from)?;
            let to = if stuck { conditions.error(&from)? } else { meaning(&rule.to)? };
            // Both sides must be meanings of one kind, or the lemma would not serve the rules that use it.
            let is_alike = match (from.spine().0.op(), to.spine().0.op()) {
                (Op::Valuation(before, _), Op::Valuation(after, _)) => before == after,
                _ => stuck,
            };
            if !is_alike {
                return None;
            }
            let goal = Goal::new(facts, from, to);
            instances.push(prove_by_meeting(
                self.0.laws(),
                &goal,
                Range::Denotable,
                Limits::RULE_INSTANCE_FUEL,
            )?);
        }
        // A rule that can never apply has no case to show, and is more likely misread than sound.
        Some(Proof::new("", &instances)).filter(|proof| proof.cases() > 0)
    }
}

fn statement(lemma: &Lemma) -> Formula {
    Printer::print(View::PLAIN, |p| {
        p.group(2);
        p.equation(lemma.left(), lemma.right());
        for (index, (left, right)) in lemma.conditions().iter().enumerate() {
            p.line().words(if index == 0 { "where " } else { "and " });
            p.equation(left, right);
        }
        p.end();
    })
}

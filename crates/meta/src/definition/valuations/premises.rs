//! Reads what follows `where` in a rule of format 2.
//!
//! A side of `=` is a calculation if it can be read as one, and otherwise a phrase: `τ₁ → τ₂ = Γ(x)`.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::Comparison;
use lockstep_rules::{Premise, SideCondition};
use lockstep_syntax::{Form, Mode, Phrase, Wanted};

use super::Semantics;
use crate::metalanguage::{
    Elaborator, Op, Parser, Primitive, Scanner, Term, Type, Variables, outline,
};

impl Semantics {
    /// The side conditions in a text, which has `and` or a comma between them.
    pub fn premises(&self, text: &str, part: Span) -> Result<Vec<Premise>, Diagnostic> {
        let mut premises = Vec::new();
        for piece in pieces(text, part, "and") {
            match self.premise(text, piece) {
                Ok(premise) => premises.push(premise),
                Err(fault) => {
                    let listed =
                        pieces(text, piece, ",").into_iter().map(|item| self.premise(text, item));
                    premises.extend(listed.collect::<Result<Vec<_>, _>>().map_err(|_| fault)?);
                }
            }
        }
        Ok(premises)
    }

    fn premise(&self, text: &str, part: Span) -> Result<Premise, Diagnostic> {
        let tokens = outline::outermost(&text[part.range()]);
        let is_compound = tokens.iter().any(|(_, token)| ["or", "∨", "||"].contains(token))
            || matches!(tokens.first(), Some((_, "if" | "let" | "not" | "¬")));
        let signs = ["=", "==", "≠", "!=", "/=", "∈", "in", "∉", "notin"];
        let mut first_fault = None;
        for &(at, sign) in
            tokens.iter().filter(|(_, token)| !is_compound && signs.contains(token)).take(4)
        {
            let at = part.start as usize + at;
            let sides =
                [part.start as usize..at, at + sign.len()..part.end as usize].map(Span::new);
            let read = match sign {
                "=" | "==" => self.equation(text, part, sides, true),
                "≠" | "!=" | "/=" => self.equation(text, part, sides, false),
                _ => match self.membership(text, sides, ["∈", "in"].contains(&sign)) {
                    Some(read) => read,
                    None => continue,
                },
            };
            match read {
                Ok(premise) => return Ok(premise),
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        let test = self.parsed(text, part).and_then(|term| self.elaborated(&term, true));
        test.map(|test| self.condition(text, part, None, &test))
            .map_err(|fault| first_fault.unwrap_or(fault))
    }

    /// `e ∈ Value`, if the right side is the name of a domain.
    fn membership(
        &self,
        text: &str,
        [left, right]: [Span; 2],
        holds: bool,
    ) -> Option<Result<Premise, Diagnostic>> {
        let grammar = &self.signature.grammar;
        let mut scanner = Scanner::new(text, right);
        let sort = scanner
            .word()
            .filter(|_| scanner.at_end())
            .and_then(|word| grammar.sort_named(&word.text))?;
        let phrase = grammar.read(text, left, Wanted::Any, Mode::Pattern);
        Some(phrase.map(|phrase| negated_unless(holds, Premise::Member(phrase, sort))))
    }

    fn equation(
        &self,
        text: &str,
        whole: Span,
        sides: [Span; 2],
        holds: bool,
    ) -> Result<Premise, Diagnostic> {
        let comparison = if holds { Comparison::Equal } else { Comparison::NotEqual };
        let compared = |left: &Term, right: &Term, is_lenient| {
            let primitive = Primitive::Compare { comparison, marked: false };
            self.elaborated(&Term::primitive(primitive, [left.clone(), right.clone()]), is_lenient)
        };
        let [left, right] = sides.map(|side| self.parsed(text, side));
        let as_terms = |is_lenient| compared(&left.clone()?, &right.clone()?, is_lenient);
        let with_phrases = || {
            let [left_phrase, right_phrase] = [(sides[0], &right), (sides[1], &left)]
                .map(|(side, other)| self.phrase_side(text, side, other.as_ref().ok()));
            let pairs = [
                (left.clone().ok(), right_phrase.clone()),
                (left_phrase.clone(), right.clone().ok()),
                (left_phrase, right_phrase),
            ];
            pairs.into_iter().find_map(|(left, right)| compared(&left?, &right?, false).ok())
        };
        let test = as_terms(false)
            .or_else(|fault| with_phrases().or_else(|| as_terms(true).ok()).ok_or(fault))?;
        let grammar = &self.signature.grammar;
        let [left, right] = [1, 2].map(|side| &test.children()[side]);
        let is_pattern =
            |phrase: &Phrase| phrase.is_open() && !matches!(phrase.form(), Form::Variable(..));
        Ok(match (left.to_phrase(grammar), right.to_phrase(grammar)) {
            (Some(a), Some(b)) if holds || is_pattern(&a) || is_pattern(&b) => {
                negated_unless(holds, Premise::Equal(a, b))
            }
            (Some(pattern), None) if holds => self.condition(text, whole, Some(pattern), right),
            (None, Some(pattern)) if holds => self.condition(text, whole, Some(pattern), left),
            _ => self.condition(text, whole, None, &test),
        })
    }

    /// A side as a phrase without brackets, of the other side's domain if that is known.
    fn phrase_side(&self, text: &str, side: Span, other: Option<&Term>) -> Option<Term> {
        let grammar = &self.signature.grammar;
        let domain = other
            .and_then(|other| Elaborator::new(&self.signature).elaborate(other, None, "").ok());
        let sort = domain.and_then(|other| self.signature.sort_of_type(&other.domain));
        let wanted = sort.map_or(Wanted::Any, |sort| Wanted::Sort(grammar.base(sort)));
        let phrase = grammar.read(text, side, wanted, Mode::Pattern).ok()?;
        Some(Term::value(phrase))
    }

    fn parsed(&self, text: &str, part: Span) -> Result<Term, Diagnostic> {
        let mut parser = Parser::new(Scanner::new(text, part), &self.signature, Variables::Any);
        let term = parser.term()?;
        parser.scanner.expect_end()?;
        for part in term.parts() {
            if let Op::Free(name) = part.op() {
                return Err(Diagnostic::at(part.span(), format!("`{name}` is not a metavariable"))
                    .with_help("a rule speaks only of the domains under Syntax"));
            }
        }
        Ok(term)
    }

    fn elaborated(&self, test: &Term, narrows: bool) -> Result<Term, Diagnostic> {
        let mut elaborator = Elaborator::new(&self.signature);
        elaborator.is_lenient = narrows;
        let test = elaborator.with_operations(test, Some(&Type::Bool), "a condition must be")?;
        elaborator.is_lenient = true;
        Ok(elaborator.with_strictness(&test, None)?.term)
    }

    fn condition(&self, text: &str, part: Span, result: Option<Phrase>, term: &Term) -> Premise {
        let calculation = self.calculation(term, result.is_none());
        Premise::Condition(SideCondition {
            result,
            calculation,
            text: text[part.range()].trim().to_owned(),
        })
    }
}

fn negated_unless(holds: bool, premise: Premise) -> Premise {
    if holds { premise } else { Premise::Not(premise.into()) }
}

/// The text cut at each separator, unless that is within an `if` or a `let`, or binds more tightly than an `or`.
fn pieces(text: &str, part: Span, separator: &str) -> Vec<Span> {
    let tokens = outline::outermost(&text[part.range()]);
    if separator == "and" && tokens.iter().any(|(_, token)| *token == "or") {
        return vec![part];
    }
    let (mut pieces, mut from, mut open) = (Vec::new(), part.start as usize, 0_usize);
    for (at, token) in tokens {
        let at = part.start as usize + at;
        match token {
            "if" | "let" | "matching" => open += 1,
            "else" | "in" | "endmatching" => open = open.saturating_sub(1),
            _ if token == separator && open == 0 => {
                pieces.push(Span::new(from..at));
                from = at + token.len();
            }
            _ => {}
        }
    }
    pieces.push(Span::new(from..part.end as usize));
    pieces
}

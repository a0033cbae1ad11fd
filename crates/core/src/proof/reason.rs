//! Words for why a step holds.

use lockstep_base::notation::{Formula, Style, Tag, View};
use lockstep_meta::metalanguage::{Primitive, script};
use lockstep_syntax::print::Printer;

use super::{Law, Step};

/// A step made of more kinds of step than this is named after the first few.
const MAX_NAMED: usize = 6;

pub(crate) fn reason(step: &Step) -> Formula {
    let mut laws = Vec::new();
    named_after(step, &mut laws);
    let more = laws.len() > MAX_NAMED;
    laws.truncate(MAX_NAMED);
    let (definitions, others): (Vec<&Law>, Vec<&Law>) =
        laws.into_iter().partition(|law| is_definition(law));
    Printer::print(View::default(), |p| {
        // Applying a helper is more than writing out its definition, and the chapter just names it.
        let is_applied = |step: &Step| matches!(step.law, Law::Helper(_)) && !step.finer.is_empty();
        let applied =
            is_applied(step) || step.law == Law::Several && step.finer.iter().all(is_applied);
        if !applied && !definitions.is_empty() {
            p.words(if definitions.len() == 1 { "definition of " } else { "definitions of " });
        }
        let count = definitions.len() + others.len();
        for (index, law) in definitions.iter().chain(&others).enumerate() {
            p.words(match index {
                0 => "",
                _ if index == definitions.len() => "; ",
                _ if !more && (index + 1 == definitions.len() || index + 1 == count) => " and ",
                _ => ", ",
            });
            name(p, law);
        }
        p.words(if more { " and more" } else { "" });
    })
}

fn named_after<'a>(step: &'a Step, laws: &mut Vec<&'a Law>) {
    let alike = |known: &&Law| match (known, &step.law) {
        (Law::Primitive(a), Law::Primitive(b)) => kind(*a) == kind(*b),
        (Law::Conditional(a, _), Law::Conditional(b, _)) => a == b,
        (a, b) => *a == b,
    };
    match &step.law {
        Law::Several => step.finer.iter().for_each(|finer| named_after(finer, laws)),
        law if laws.len() <= MAX_NAMED && !laws.iter().any(alike) => laws.push(law),
        _ => {}
    }
}

fn is_definition(law: &Law) -> bool {
    match law {
        Law::Primitive(primitive) if primitive.is_on_phrases() => false,
        Law::Primitive(Primitive::Override) => false,
        Law::Primitive(primitive) => kind(*primitive) == primitive.spelling(),
        _ => matches!(law, Law::Clause(_) | Law::Helper(_) | Law::Compose),
    }
}

fn kind(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Arithmetic(_) => "arithmetic",
        Primitive::Compare { .. } => "comparison",
        Primitive::And | Primitive::Or | Primitive::Not => "logic",
        Primitive::Override => "lookup",
        _ => primitive.spelling(),
    }
}

fn name(p: &mut Printer, law: &Law) {
    match law {
        Law::Clause(function) => p.name(Style::Valuation, &script(function)),
        Law::Helper(helper) => p.name(Style::Name, helper),
        Law::Compose => p.name(Style::Symbol, "∘"),
        Law::Primitive(primitive) if is_definition(law) => {
            p.name(Style::Name, primitive.spelling())
        }
        Law::Primitive(primitive) => _ = p.words(kind(*primitive)),
        Law::Beta => _ = p.symbol("β"),
        Law::Eta => _ = p.symbol("η"),
        Law::Let => _ = p.keyword("let"),
        Law::Matching => _ = p.keyword("matching"),
        Law::If => _ = p.keyword("if"),
        // Only a definition's own lemmas have names without spaces or parentheses.
        Law::Theorem(name) if name.contains([' ', '(']) => _ = p.words(name),
        Law::Conditional(name, _) | Law::Titled(name) => _ = p.words(name),
        Law::Bottom => _ = p.words("strictness"),
        Law::Assumed => _ = p.words("this case"),
        Law::Algebra => _ = p.words("algebra"),
        Law::Theorem(name) => {
            _ = p.open(Tag::Name(format!("lemma {name}"))).words(&format!("lemma [{name}]")).close()
        }
        Law::Several => {}
    }
}

//! Every small change to the functions and clauses of a shipped answer. The benchmark uses these too.

use std::collections::HashSet;
use std::ops::Range;

pub const ANSWERS: [(&str, &str); 8] = [
    ("loops", include_str!("../../../../examples/definitions/loops.den")),
    ("names", include_str!("../../../../examples/definitions/names.den")),
    ("numerals", include_str!("../../../../examples/definitions/numerals.den")),
    ("pairs", include_str!("../../../../examples/definitions/pairs.den")),
    ("postfix2", include_str!("../../../../examples/definitions/postfix2.den")),
    ("while", include_str!("../../../../examples/definitions/while.den")),
    ("with-bool", include_str!("../../../../examples/definitions/with-bool.den")),
    ("with-trans", include_str!("../../../../examples/definitions/with-trans.den")),
];

/// Each of a group may be written for another.
const CONFUSED: [&[&str]; 3] = [
    &["+Int", "−Int", "×Int"],
    &["=", "=Int", "≠", "<Int", "≤Int", ">Int", "≥Int"],
    &["errorStack", "errorTransform", "errorResult", "errorAnswer", "errorState", "pop"],
];
/// Any of these may be written for a variable or a term in brackets.
const CONSTANTS: [&str; 9] =
    ["0", "1", "true", "false", "[]", "(λs . s)", "errorStack", "errorTransform", "errorState"];

pub struct Mutant {
    /// The changed line, without its indentation.
    pub line: String,
    pub text: String,
}

/// Most of them are ill typed.
pub fn of(answer: &str) -> Vec<Mutant> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for body in bodies(answer) {
        for (range, new) in edits(answer, body) {
            let text = [&answer[..range.start], &new, &answer[range.end..]].concat();
            let start = text[..range.start].rfind('\n').map_or(0, |index| index + 1);
            let changed = text[start..].split_inclusive('\n').take(1 + new.matches('\n').count());
            let line = changed.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
            if text != answer && seen.insert(text.clone()) {
                all.push(Mutant { line, text });
            }
        }
    }
    all
}

/// The right-hand side of each function and clause.
fn bodies(answer: &str) -> Vec<Range<usize>> {
    let (mut declarations, mut start, mut is_wanted) = (Vec::<Range<usize>>::new(), 0, false);
    for line in answer.split_inclusive('\n') {
        let range = start..start + line.len();
        start = range.end;
        match declarations.last_mut() {
            _ if line.trim().is_empty() || line.trim().starts_with('#') => {}
            _ if !line.starts_with(' ') => {
                is_wanted = ["Functions", "Valuations"].contains(&line.trim())
            }
            _ if !is_wanted => {}
            Some(last) if line.starts_with("   ") => last.end = range.end,
            _ => declarations.push(range),
        }
    }
    let body =
        |whole: Range<usize>| Some(whole.start + answer[whole.clone()].find(" = ")? + 3..whole.end);
    declarations.into_iter().filter_map(body).collect()
}

/// The words of a body, its meanings such as `𝒞⟦C₁⟧`, and its groups in brackets.
fn units(answer: &str, body: Range<usize>) -> Vec<Range<usize>> {
    let (mut found, mut open, mut word) = (Vec::new(), Vec::new(), None);
    for (index, c) in answer[body.clone()].char_indices() {
        let at = body.start + index;
        if !c.is_whitespace() && !"()⟨⟩[],λ".contains(c) {
            word.get_or_insert(at);
            continue;
        }
        found.extend(word.take().map(|start| start..at));
        if "(⟨[".contains(c) {
            open.push(at);
        } else if ")⟩]".contains(c) {
            found.extend(open.pop().map(|start| start..at + c.len_utf8()));
        }
    }
    found
}

fn edits(answer: &str, body: Range<usize>) -> Vec<(Range<usize>, String)> {
    let units = units(answer, body.clone());
    let is_term = |unit: &&Range<usize>| {
        let text = &answer[(*unit).clone()];
        let is_keyword = ["if", "then", "else", "fi", "matching", "endmatching"].contains(&text);
        // The names of domains start with a capital and a small letter.
        let is_domain =
            text.starts_with(|c: char| c.is_ascii_uppercase()) && text.chars().count() > 2;
        text.starts_with(|c: char| c.is_alphanumeric() || "(⟨[".contains(c))
            && !is_keyword
            && !is_domain
    };
    let terms: Vec<&Range<usize>> = units.iter().filter(is_term).collect();
    let mut all = Vec::new();
    for unit in &units {
        let old = &answer[unit.clone()];
        let confused =
            CONFUSED.iter().filter(|group| group.contains(&old)).flat_map(|group| *group);
        all.extend(confused.map(|new| (unit.clone(), (*new).to_owned())));
        if old == "if"
            && let Some(length) = answer[unit.end..body.end].find(" then")
        {
            let test = unit.end..unit.end + length;
            let negated = format!(" not ({})", &answer[test.clone()]);
            all.extend([negated, " true".into(), " false".into()].map(|new| (test.clone(), new)));
        }
    }
    for &term in &terms {
        let old = &answer[term.clone()];
        // A change to a variable where it is bound only renames it.
        let before = &answer[body.start..term.start];
        if before.rfind('λ').is_some_and(|index| !before[index..].contains('.')) {
            continue;
        }
        let mut news: Vec<String> = CONSTANTS.map(String::from).into();
        news.extend([String::new(), format!("({old} + 1)"), format!("({old} − 1)")]);
        news.extend([format!("({old} ∘ {old})"), format!("(pop {old})"), format!("(not {old})")]);
        for &other in &terms {
            let is_inside = term.start < other.start && other.end < term.end;
            if is_inside || !answer[other.clone()].contains(' ') {
                news.push(answer[other.clone()].into());
            }
            // Two operands in the wrong order.
            if let Some(between @ (" " | ", " | " ∘ " | " −Int ")) =
                answer.get(term.end..other.start)
            {
                all.push((term.start..other.end, [&answer[other.clone()], between, old].concat()));
            }
        }
        all.extend(news.into_iter().map(|new| (term.clone(), new)));
    }
    all
}

//! Evens out what PDFs, word processors and LaTeX make of the chapter's characters.

use super::text::{Rewriter, Text, ahead};

const REPLACEMENTS: &[(&str, &str)] = &[
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬀ", "ff"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
    ("ℎ", "h"),
    ("𝜆", "λ"),
    ("𝜎", "σ"),
    ("𝛽", "β"),
    ("\u{a0}", " "),
    ("\u{ad}", ""),
    ("\u{200b}", ""),
    ("\u{feff}", ""),
    ("‐", "-"),
    ("‑", "-"),
    ("＝", "="),
    ("ˆ", "^"),
    ("\u{2329}", "⟨"),
    ("\u{232a}", "⟩"),
    ("\u{3008}", "⟨"),
    ("\u{3009}", "⟩"),
    ("⩵", "="),
    ("⟼", "↦"),
    ("|→", "↦"),
    ("&=", "="),
    (r"\\", " "),
    (r"\&", "&"),
    (r"\,", " "),
    (r"\;", " "),
    (r"\ ", " "),
    (r"\!", ""),
    ("^*", "*"),
    ("^∗", "*"),
];

const COMMANDS: &[(&str, &str)] = &[
    ("lambda", "λ"),
    ("mapsto", "↦"),
    ("to", "→"),
    ("rightarrow", "→"),
    ("circ", "∘"),
    ("times", "×"),
    ("cdot", "×"),
    ("bot", "⊥"),
    ("llbracket", "⟦"),
    ("rrbracket", "⟧"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("triangleright", "▷"),
    ("parallel", "‖"),
    ("leq", "≤"),
    ("geq", "≥"),
    ("neq", "≠"),
    ("beta", "β"),
    ("sigma", "σ"),
    ("quad", "  "),
    ("qquad", "  "),
    ("left", ""),
    ("right", ""),
    ("qed", "∎"),
];

/// Commands that only choose a face for their argument.
const FACES: &[&str] = &[
    "mathcal", "mathit", "mathrm", "mathbf", "mathtt", "text", "textit", "textrm", "textbf",
    "texttt",
];

pub(super) fn plain(original: &str) -> Text {
    let source = Text::new(original);
    let mut text = Rewriter::new(&source, 0..original.len());
    // `\to . e` is a function, unless the text is LaTeX.
    let is_latex = [r"\lambda", r"\mapsto", r"\mathcal", r"\llbracket", r"\begin{"]
        .iter()
        .any(|it| original.contains(it));
    // For each open brace, what its closing one becomes.
    let mut braces = Vec::new();
    while let Some(c) = text.next_char() {
        let rest = text.rest();
        let replacement = REPLACEMENTS.iter().find(|(from, _)| {
            rest.starts_with(from) && (is_latex || !from.starts_with(['\\', '^']))
        });
        if let Some((from, to)) = replacement {
            text.replace(from.len(), to);
        } else if let Some(letter) = italic_letter(c) {
            text.replace(c.len_utf8(), letter.encode_utf8(&mut [0; 4]));
        } else if let Some(length) = broken_arrow(text.out.as_str(), rest) {
            text.replace(length, "↦");
        } else if rest.starts_with("_{") {
            braces.push("");
            text.replace(2, "_");
        } else if is_latex && let Some((length, to, closing)) = command(rest) {
            braces.extend(closing);
            text.replace(length, to);
        } else if is_latex
            && (c == '$' || c == '&' && !text.out.as_str().ends_with(char::is_alphabetic))
        {
            text.replace(1, " ");
        } else if c == '}' {
            text.replace(1, braces.pop().unwrap_or("}"));
        } else {
            braces.extend((c == '{').then_some("}"));
            text.keep(c.len_utf8());
        }
    }
    text.out
}

/// A letter of Unicode's bold or italic mathematical alphabets, as a plain one.
fn italic_letter(c: char) -> Option<char> {
    let index = (c as usize).checked_sub(0x1D400).filter(|index| *index < 3 * 52)?;
    ('A'..='Z').chain('a'..='z').nth(index % 52)
}

/// TeX draws ↦ as two characters, of which a PDF gives the first as `7`.
fn broken_arrow(before: &str, rest: &str) -> Option<usize> {
    let arrow = ["7→", "7!", "7−→", "7->"].into_iter().find(|arrow| rest.starts_with(arrow))?;
    let before_domain =
        ahead(&rest[arrow.len()..], 80).trim_start().starts_with(char::is_alphabetic);
    (before_domain && !before.ends_with(|c: char| c.is_ascii_digit())).then_some(arrow.len())
}

/// The length of a LaTeX command, what it becomes, and what the brace that closes its argument becomes.
fn command(text: &str) -> Option<(usize, &'static str, Option<&'static str>)> {
    let rest = text.strip_prefix('\\')?;
    let (name, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
    let length = 1 + name.len();
    match name {
        "begin" | "end" => Some((length + ahead(after, 40).find('}')? + 1, "", None)),
        "hat" | "widehat" if after.starts_with('{') => Some((length + 1, "^(", Some(")"))),
        _ if FACES.contains(&name) && after.starts_with('{') => Some((length + 1, "", Some(""))),
        _ => {
            COMMANDS.iter().find(|(command, _)| *command == name).map(|(_, to)| (length, *to, None))
        }
    }
}

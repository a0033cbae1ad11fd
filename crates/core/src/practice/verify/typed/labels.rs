//! The numbers that people put before the lines of a proof.

/// What stands before and after the number. The order is that in which they are tried.
const STYLES: [(&str, &str); 9] = [
    ("step ", ":"),
    ("step ", "."),
    ("line ", ":"),
    ("", "."),
    ("", ":"),
    ("(", ")"),
    ("[", "]"),
    ("", ")"),
    ("", ""),
];

const ROMAN: [&str; 15] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv"];

#[derive(Clone, Copy)]
pub(super) struct Numbering {
    before: &'static str,
    after: &'static str,
    /// Whether some numbered line has a sign. If none has, each number starts a line.
    pub has_signs: bool,
}

pub(super) struct Label {
    pub number: usize,
    pub length: usize,
    pub is_before_sign: bool,
}

impl Numbering {
    /// A number may also start a term, so lines count as numbered only if there is a first and a second.
    pub fn of(text: &str) -> Option<Self> {
        STYLES.into_iter().find_map(|(before, after)| {
            let style = Self { before, after, has_signs: false };
            let labels: Vec<Label> =
                text.lines().filter_map(|line| style.label(line.trim_start())).collect();
            let first = labels.iter().find(|label| label.number <= 1)?;
            let second = labels.iter().find(|label| label.number == first.number + 1)?;
            let is_ambiguous = before.is_empty() && ["", ")"].contains(&after);
            let is_sure = second.is_before_sign && !(after.is_empty() && first.is_before_sign);
            let has_signs = labels.iter().any(|label| label.is_before_sign);
            (is_sure || !is_ambiguous).then_some(Self { has_signs, ..style })
        })
    }

    /// The label that a line starts with.
    pub fn label(self, line: &str) -> Option<Label> {
        let (opening, rest) = line.split_at_checked(self.before.len())?;
        let (digits, rest) =
            rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let roman = ROMAN
            .iter()
            .position(|numeral| *numeral == digits)
            .filter(|_| self.after.ends_with(')'));
        let rest =
            rest.strip_prefix(self.after).filter(|_| opening.eq_ignore_ascii_case(self.before))?;
        let term = rest.trim_start();
        let is_before_sign = term.starts_with(super::layout::SIGNS);
        let stands_apart = is_before_sign || term.len() < rest.len();
        if !stands_apart || term.starts_with(['+', '*', '/', '×', '−', '.']) {
            return None;
        }
        Some(Label {
            number: digits.parse().ok().or(roman.map(|index| index + 1))?,
            length: line.len() - rest.len(),
            is_before_sign,
        })
    }
}

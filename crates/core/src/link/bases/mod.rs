//! The texts that links in format 2 are packed against: frozen copies of the definitions that ship.
//!
//! A link carries only how its definition differs from one of these, so **no file here may ever be
//! changed or removed**. When a definition is added, or has moved far from its copy, add a new file
//! under a new name, and a sample of it to `tests/links.rs`.

/// Each name is letters and digits. Only the last 32 KB of a text can be referred to.
const BASES: &[Base] = &[
    Base { name: "postfix1", text: include_str!("postfix1.txt") },
    Base { name: "el1", text: include_str!("el1.txt") },
    Base { name: "gallery1", text: include_str!("gallery1.txt") },
    Base { name: "imp1", text: include_str!("imp1.txt") },
    Base { name: "lambda1", text: include_str!("lambda1.txt") },
    Base { name: "stlc1", text: include_str!("stlc1.txt") },
    Base { name: "ml1", text: include_str!("ml1.txt") },
];

/// Only this many lines of a definition are looked at, since a link is made as the user types.
const SAMPLED_LINES: usize = 400;

pub(super) struct Base {
    pub name: &'static str,
    pub text: &'static str,
}

pub(super) fn named(name: &str) -> Option<&'static Base> {
    BASES.iter().find(|base| base.name == name)
}

/// The one that has the most of a definition's lines, if any has some.
pub(super) fn nearest(definition: &str) -> Option<&'static Base> {
    let mut lines: Vec<&str> = definition.lines().take(SAMPLED_LINES).map(str::trim).collect();
    lines.sort_unstable();
    let shared_bytes = |base: &Base| -> usize {
        let theirs = base.text.lines().map(str::trim);
        theirs.filter(|line| lines.binary_search(line).is_ok()).map(str::len).sum()
    };
    let (shared, base) =
        BASES.iter().map(|base| (shared_bytes(base), base)).max_by_key(|(shared, _)| *shared)?;
    (shared > 0).then_some(base)
}

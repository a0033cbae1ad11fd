//! A built-in definition as one file, with whatever it extends written out.

use super::Definition;
use super::layout::{Declaration, Layout};

impl Definition {
    /// The text of a file to start one's own definition from. For a built-in definition that extends another, it is
    /// the other's text with the changes made in place. Otherwise it is [`text`](Self::text).
    pub fn whole_text(&self) -> String {
        let layout = Layout::read(self.text().into(), self.0.library)
            .ok()
            .filter(|_| self.0.builtin.is_some());
        layout.and_then(|layout| merged(&layout)).unwrap_or_else(|| self.text().to_owned())
    }
}

/// What a declaration of the built-in files declares: its text up to the first ` :` or ` =`.
fn head(declaration: &Declaration) -> &str {
    let text = declaration.text();
    &text[..[" :", " ="].iter().filter_map(|sign| text.find(sign)).min().unwrap_or(text.len())]
}

/// Its lines, with those of the comment above it.
fn with_comment(declaration: &Declaration) -> std::ops::Range<usize> {
    let source = declaration.source();
    let line_start = |end: usize| source[..end].rfind('\n').map_or(0, |newline| newline + 1);
    let mut start = line_start(declaration.span.range().start);
    while start > 0 && source[line_start(start - 1)..].trim_start_matches(' ').starts_with('#') {
        start = line_start(start - 1);
    }
    start..declaration.span.range().end
}

fn merged(layout: &Layout) -> Option<String> {
    let (changes, base): (Vec<&Declaration>, Vec<&Declaration>) =
        layout.declarations.iter().partition(|declaration| declaration.generation == 0);
    let source = base.first()?.source();
    let written = |declaration: &Declaration| &layout.text[with_comment(declaration)];
    let replaces =
        |new: &Declaration, old: &Declaration| new.part == old.part && head(new) == head(old);
    let is_added = |new: &&&Declaration| !base.iter().any(|old| replaces(new, old));
    // Both files open with a line of comment.
    let (mut text, mut copied) = (layout.text.lines().next()?.to_owned(), source.find('\n')?);
    for (index, old) in base.iter().enumerate() {
        if let Some(new) = changes.iter().find(|new| replaces(new, old)) {
            let range = with_comment(old);
            text.extend([&source[copied..range.start], written(new)]);
            copied = range.end;
        }
        if let Some(next) = base.get(index + 1).filter(|next| next.part != old.part) {
            let end = old.span.range().end;
            text.push_str(&source[copied..end]);
            copied = end;
            // A part that the base lacks, such as Functions, goes where the order of parts puts it.
            let mut part = old.part;
            for new in changes
                .iter()
                .filter(is_added)
                .filter(|new| (old.part..next.part).contains(&new.part))
            {
                text.push_str("\n\n");
                if std::mem::replace(&mut part, new.part) != new.part {
                    text.extend([new.part.heading(), "\n"]);
                }
                text.push_str(written(new));
            }
        }
    }
    Some(text + &source[copied..])
}

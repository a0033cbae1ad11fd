//! What surrounds a program in a course's Racket file, a REPL or a sentence.

use lockstep_base::diagnostic::{Diagnostic, excerpt};

use super::notes::Notes;
use super::reader::{Datum, Kind};

pub fn unquoted(mut data: Vec<Datum>) -> Vec<Datum> {
    data.retain(|datum| !datum.is_quote());
    data
}

/// Removes quotes, a prompt, `define`, `require` and a call to `run`, unless `is_keyword` claims the word.
pub fn unwrapped(
    data: Vec<Datum>,
    is_keyword: &dyn Fn(&str) -> bool,
    notes: &mut Notes,
) -> Vec<Datum> {
    let mut data = unquoted(data);
    if matches!(&data[..], [prompt, next, ..] if prompt.word() == Some(">") && next.head().is_some())
    {
        data.remove(0);
    }
    if matches!(&data[..], [.., list, end] if list.items().is_some() && end.word() == Some(".")) {
        data.pop();
    }
    let mut names = Vec::new();
    let mut found = Vec::new();
    let mut told = false;
    data.reverse();
    while let Some(datum) = data.pop() {
        let head = datum.head().map(str::to_lowercase).filter(|head| !is_keyword(head));
        let named = datum.items().and_then(|items| items.get(1)?.word());
        let skipped = match (head.as_deref(), named) {
            (Some("require" | "provide"), _) => continue,
            (Some("define"), Some(name)) => {
                names.push(name.to_owned());
                2
            }
            (Some("quote"), _) => 1,
            // `(postfix-run pf1 '(3 4))` runs what was defined above it.
            (Some(call), name) if call == "run" || call.ends_with("-run") => {
                1 + usize::from(name.is_some_and(|name| names.last().is_some_and(|n| n == name)))
            }
            _ => {
                found.push(datum);
                continue;
            }
        };
        if let (Some(head), Kind::List(_, mut items)) = (head, datum.kind) {
            if !std::mem::replace(&mut told, true) {
                let note = format!("read the program inside `({} …)`", excerpt(&head));
                notes.add(Diagnostic::at(items.first().map(|word| word.span), note));
            }
            data.extend(unquoted(items.split_off(skipped)).into_iter().rev());
        }
    }
    found
}

//! Lists of integers in any of their spellings: `3 4`, `[3, 4]`, `'(3 4)`, `3;4`.

use lockstep_base::diagnostic::{Diagnostic, Origin, Span, excerpt};
use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Parser, Scanner, Variables};
use lockstep_syntax::Sequence;
use lockstep_syntax::sexpr::characters::plain_word;
use lockstep_syntax::sexpr::notes::Notes;
use lockstep_syntax::sexpr::reader::{self, Datum, Dialect, Kind};
use lockstep_syntax::sexpr::wrappers::unquoted;

use super::hints::not_an_integer;

/// One of a program's arguments.
pub(super) enum Argument {
    Integer(Int),
    /// Any integer at all.
    Name(String, Span),
}

/// Reads one item of a list.
type Item<T> = fn(&str, &Datum, &mut Notes) -> Result<T, Diagnostic>;

/// Reads a list that holds only integers, such as a program's input. Errors and notes are about `origin`.
pub(crate) fn read_integers(
    text: &str,
    origin: Origin,
    notes: &mut Notes,
) -> Result<Vec<Int>, Diagnostic> {
    read_list(text, origin, notes, integer)
}

pub(super) fn read_arguments(text: &str, notes: &mut Notes) -> Result<Vec<Argument>, Diagnostic> {
    read_list(text, Origin::Arguments, notes, argument)
}

fn read_list<T>(
    text: &str,
    origin: Origin,
    notes: &mut Notes,
    item: Item<T>,
) -> Result<Vec<T>, Diagnostic> {
    let mut reading_notes = Notes::default();
    let values = reader::read(text, Dialect::Values)
        .and_then(|data| values(text, &unquoted(data), &mut reading_notes, item))
        .map_err(|error| error.within(origin))?;
    reading_notes.all.into_iter().for_each(|note| notes.add(note.within(origin)));
    Ok(values)
}

/// The values in `data`, or in the one list that it is.
pub(super) fn values<T>(
    text: &str,
    data: &[Datum],
    notes: &mut Notes,
    item: Item<T>,
) -> Result<Vec<T>, Diagnostic> {
    let items = match data {
        [list] if list.head() == Some("list") => &list.items().unwrap_or(data)[1..],
        [only] => only.items().unwrap_or(data),
        _ => data,
    };
    check_commas(text, items, notes)?;
    let values = items.iter().filter(|datum| !matches!(datum.kind, Kind::Mark(_)));
    values.map(|datum| item(text, datum, notes)).collect()
}

pub(super) fn argument(
    text: &str,
    datum: &Datum,
    notes: &mut Notes,
) -> Result<Argument, Diagnostic> {
    let is_name = |word: &&str| {
        word.len() <= 40
            && word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    match datum.word().filter(is_name) {
        Some(name) => Ok(Argument::Name(name.to_owned(), datum.span)),
        None => integer(text, datum, notes).map(Argument::Integer),
    }
}

/// The arguments as phrases. A name stands for any integer.
pub(super) fn phrases(
    definition: &Definition,
    arguments: Vec<Argument>,
) -> Result<Sequence, Diagnostic> {
    let grammar = definition.grammar();
    let takes_names = definition.builtin_name().is_some() || definition.takes_arguments();
    let phrase = |argument| match argument {
        Argument::Integer(n) => Ok(grammar.numeral(n)),
        Argument::Name(name, span) if !takes_names => {
            Err(Diagnostic::at(span, format!("`{name}` is not an integer"))
                .with_help("a program of this language takes no arguments, named or not"))
        }
        Argument::Name(name, span) if grammar.is_keyword(&name) => {
            Err(Diagnostic::at(span, format!("`{name}` is a word of the language"))
                .with_help("an argument is an integer, or a name such as `x` or `i1`"))
        }
        Argument::Name(name, span) if !is_free(definition, &name) => {
            Err(Diagnostic::at(span, format!("`{name}` already means something in the proof"))
                .with_help("choose another name, in lower case, such as `x` or `i1`"))
        }
        Argument::Name(name, _) => Ok(grammar.unknown_integer(&name)),
    };
    arguments.into_iter().map(phrase).collect()
}

/// A name such as `top` or `Q` would make a line of the proof say something else.
fn is_free(definition: &Definition, name: &str) -> bool {
    let scanner = Scanner::new(name, Span::new(0..name.len()));
    let term = Parser::new(scanner, definition.signature(), Variables::Undeclared).term();
    term.is_ok_and(|term| matches!(term.op(), Op::Free(_)))
}

fn integer(text: &str, datum: &Datum, notes: &mut Notes) -> Result<Int, Diagnostic> {
    let typed = &text[datum.span.range()];
    let help = match &datum.kind {
        Kind::Numeral(n) => {
            notes.respelled_numeral(typed, datum.span);
            return Ok(n.clone());
        }
        Kind::Word(sign) if sign == "-" => "write a negative one with no space: `-5`".to_owned(),
        Kind::Word(word) if let Some((_, help)) = not_an_integer(word) => help,
        _ => "give integers with spaces or commas between them: `3 4`".to_owned(),
    };
    let message = format!("`{}` is not an integer", excerpt(typed));
    Err(Diagnostic::at(datum.span, message).with_help(help))
}

/// A comma separates, so `1,234` is two integers. That gets a note, and `1,000` can only be a mistake.
pub(super) fn check_commas(
    text: &str,
    items: &[Datum],
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    let numerals: Vec<&Datum> =
        items.iter().filter(|datum| matches!(datum.kind, Kind::Numeral(_))).collect();
    let mut first = None;
    for pair in numerals.windows(2) {
        let [whole, group] = [pair[0], pair[1]].map(|datum| plain_word(&text[datum.span.range()]));
        let between = plain_word(&text[pair[0].span.range().end..pair[1].span.range().start]);
        let is_group = group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
        let is_padded = group.starts_with('0');
        let may_be_thousands = is_padded || whole.trim_start_matches(['+', '-', '~']).len() <= 3;
        if !is_group || !may_be_thousands {
            continue;
        }
        let span = pair[0].span.to(pair[1].span);
        let refusal = |mark: &str| {
            Diagnostic::at(span, format!("{mark} separates two integers"))
                .with_help(format!("write one integer without it: `{whole}{group}`"))
        };
        match between.as_str() {
            "," if is_padded => return Err(refusal("a comma")),
            "'" if is_padded => return Err(refusal("an apostrophe")),
            // A plain space is how integers are separated. A narrow one is how their digits are grouped.
            " " if !is_padded => continue,
            "," | "'" | " " | "\u{a0}" | "\u{2009}" | "\u{202f}" => {}
            _ => continue,
        }
        let typed = excerpt(&text[span.range()]);
        first.get_or_insert(Diagnostic::at(span, format!("read `{typed}` as two integers")));
    }
    if let Some(note) = first {
        notes.add(note);
    }
    Ok(())
}

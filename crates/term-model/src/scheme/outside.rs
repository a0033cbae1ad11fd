//! What other Schemes have and the paper's does not. Each is refused by name, so that it is not taken for a slip.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

const VALUES: &str = "its values are integers, booleans and procedures";

const FORMS: &str = "case case-lambda define-syntax define-syntax-rule let-syntax syntax-rules define-values \
    let-values let*-values define-record-type define-struct struct match for for/list delay cons-stream \
    fluid-let parameterize local require provide module import";

/// What some standard procedures work on, their names, and the help to give.
const PROCEDURES: &[(&str, &str, &str)] = &[
    (
        "pairs and lists",
        "cons car cdr caar cadr cdar cddr caddr set-car! set-cdr! pair? null? null empty empty? first second rest \
         length append reverse map filter foldl foldr for-each apply assoc assq member memq",
        VALUES,
    ),
    ("strings", "printf format error", VALUES),
    ("boxes", "box unbox set-box!", "keep the value in a variable, and change it with `set!`"),
    (
        "fractions",
        "/ sqrt exact->inexact",
        "integers divide with `quotient`, `remainder` and `modulo`",
    ),
];
/// A name with one of these as a part, such as `string-append`, works on such values.
const FAMILIES: &[(&str, &str)] = &[
    ("string", "strings"),
    ("substring", "strings"),
    ("char", "characters"),
    ("symbol", "symbols"),
    ("list", "pairs and lists"),
    ("vector", "vectors"),
];
const DEFINABLE: &str = "add1 sub1 abs min max even? odd? positive? negative? expt gcd lcm void";

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

/// `things` is a plural.
pub(super) fn refusal(things: &str, span: Span) -> Diagnostic {
    Diagnostic::at(span, format!("{things} are outside the paper's language")).with_help(VALUES)
}

/// Strings and characters are found before the text is read, since they may hold a bracket or a `;`.
pub(super) fn check_literals(code: &str) -> Result<(), Diagnostic> {
    for (at, c) in code.char_indices() {
        match c {
            '"' | '“' | '”' => {
                return Err(refusal("strings", Span::new(at..at + c.len_utf8())));
            }
            '\\' if code[..at].ends_with('#') => {
                return Err(refusal("characters", Span::new(at - 1..at + 1)));
            }
            _ => {}
        }
    }
    Ok(())
}

/// `name` opens a form, and the program does not bind it.
pub(super) fn check_form(name: &str, span: Span) -> Result<(), Diagnostic> {
    if matches!(name, "quote" | "quasiquote") {
        return Err(refusal("quoted data", span));
    }
    if lists(FORMS, name) {
        return Err(Diagnostic::at(
            span,
            format!("the form `{name}` is outside the paper's language"),
        ));
    }
    Ok(())
}

/// The refusal of a standard procedure that the initial context does not have.
pub(super) fn procedure(name: &str, span: Option<Span>) -> Option<Diagnostic> {
    let missing = || Diagnostic::at(span, format!("`{name}` is outside the paper's language"));
    if lists("eq? eqv? equal?", name) {
        return Some(missing().with_help("compare integers with `=`"));
    }
    if lists(DEFINABLE, name) {
        return Some(missing().with_help("define it at the top of the program"));
    }
    let has_part = |part| name.split(|c: char| !c.is_alphabetic()).any(|word| word == part);
    let listed = PROCEDURES.iter().find(|(_, names, _)| lists(names, name));
    let (things, help) = match listed {
        Some((things, _, help)) => (*things, *help),
        None => (FAMILIES.iter().find(|(part, _)| has_part(*part))?.1, VALUES),
    };
    let message =
        format!("`{}` needs {things}, which are outside the paper's language", excerpt(name));
    Some(Diagnostic::at(span, message).with_help(help))
}

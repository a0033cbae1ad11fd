//! A definition in format 2, then after a line `%%` a text for the parser that it makes.
//! Without that line, the first byte picks a language that ships and the rest is the text.
#![no_main]

use lockstep_core::practice::Verifier;
use lockstep_core::{Definition, Language, Options, Origin, Program};
use lockstep_fuzz::check_diagnostic;

const SHIPPED: [Language; 4] = [Language::Imp, Language::Lambda, Language::Stlc, Language::Ml];

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut options = Options::default();
    let (definition, text) = match input.split_once("\n%%\n") {
        Some((file, text)) => {
            let file = options.definition.insert(format!("format 2\n{file}"));
            match Definition::read(file) {
                Ok(definition) => {
                    definition
                        .warnings()
                        .iter()
                        .for_each(|warning| check_diagnostic(warning, file));
                    drop(definition.sections());
                    (definition, text)
                }
                Err(error) => return check_diagnostic(&error, file),
            }
        }
        None => {
            let Some((first, text)) = input.split_at_checked(1) else { return };
            let language = *options.language.insert(SHIPPED[usize::from(first.as_bytes()[0]) % 4]);
            (Definition::builtin(language, &options), text)
        }
    };
    match Program::read(text, "", &options) {
        Err(error) if error.origin == Origin::Program => check_diagnostic(&error, text),
        Err(_) => {}
        // A user's grammar may be ambiguous in ways that no parentheses mend.
        Ok(program) if options.language.is_some() && text.len() < 1_000 => {
            let printed = program.to_string();
            assert_eq!(Program::read(&printed, "", &options).unwrap().to_string(), printed);
        }
        Ok(program) => drop(program.to_string()),
    }
    match Verifier::new(text, Some(&definition)) {
        Ok(marks) => marks.for_each(|mark| assert!(text.get(mark.span.range()).is_some())),
        Err(error) => check_diagnostic(&error, text),
    }
});

//! Exercises and attempts in links.
#![cfg(test)]

use lockstep_core::practice::{Ask, Assignment};
use lockstep_core::{Export, Link};

/// An attempt as the first release stores it.
const ATTEMPT: &str = "#program=(postfix 1 3 sub)&args=7&view=practice&ask=steps\
    &attempt-da5578ca=1%1E[num] <sub, [3, 7]>%1E?%1E[arithop] <[], [-4]%3E";

#[test]
fn a_stored_attempt_opens_whole_and_only_for_its_own_program() {
    let mut link = Link::decode(ATTEMPT).unwrap();
    let assignment = Assignment::of(&link).unwrap();
    let exercise = assignment.open(&link).unwrap();
    assert_eq!(exercise.score().to_string(), "1 right, 1 wrong, 1 hint");
    assert_eq!((exercise.rows().len(), exercise.question().unwrap().hints.len()), (2, 1));
    assert!(assignment.open(&assignment.fresh_link(&link)).unwrap().history().is_empty());
    link.arguments = "8".into();
    assert!(assignment.open(&link).unwrap().history().is_empty());
}

#[test]
fn each_exercise_of_a_set_keeps_its_attempt() {
    let mut link = Link::decode("#view=practice&topic=nget&count=3").unwrap();
    let mut assignment = Assignment::of(&link).unwrap();
    (assignment.ask, assignment.hints, assignment.number) = (Ask::Lines, false, 2);
    assignment.write(&mut link);
    let mut exercise = assignment.open(&link).unwrap();
    exercise.reply(&exercise.solution().unwrap());
    Assignment::save(&exercise, &mut link);
    let sent = Link::decode(&link.encode().unwrap()).unwrap();
    assert_eq!(Assignment::of(&sent).unwrap(), assignment);
    let right = assignment.open_all(&sent).unwrap().into_iter().map(|own| own.score().right);
    assert_eq!(right.collect::<Vec<_>>(), [0, 1, 0]);
}

#[test]
fn an_unknown_topic_or_format_is_named() {
    let link = Link::decode("#view=practice&topic=monads").unwrap();
    assert!(Assignment::of(&link).unwrap_err().message.contains("`nget`"));
    let later = Link::decode(&ATTEMPT.replace("=1%1E", "=2%1E")).unwrap();
    assert!(Assignment::default().open(&later).err().unwrap().message.contains("later release"));
}

#[test]
fn a_worksheet_has_blanks_and_a_key() {
    let link = Link::decode("#program=(postfix 1 3 sub)&args=7").unwrap();
    insta::assert_snapshot!(Assignment::default().worksheet(&link, &Export::default()).unwrap());
}

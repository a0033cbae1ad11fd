//! The topics of exercises in PostFix.

use crate::exercises::{Choices, Recipe};

/// Each piece leaves an integer on top if it found one there.
const CHOICES: Choices = &[
    ('A', "add|sub|sub|mul"),
    ('D', "div|rem"),
    ('R', "lt|gt|eq"),
    ('G', "N A|N swap A|N N A A|N swap pop|K nget A"),
];
const BODIES: [&str; 3] = ["X", "X G", "X G X"];

pub(super) const RECIPES: &[Recipe] = &[
    Recipe {
        topic: "stack",
        definition: "postfix",
        arguments: 2,
        bodies: ["X X", "X X X", "X X G X X"],
        pieces: "N swap|swap pop N|N N swap pop|swap A N|N swap A",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "arithmetic",
        definition: "postfix",
        arguments: 1,
        bodies: ["N X", "N A X X", "X N swap A X X"],
        pieces: "N A|M V D A|N R|V D|M swap sub",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "nget",
        definition: "postfix",
        arguments: 3,
        bodies: BODIES,
        pieces: "K nget A|N 2 nget A|K nget 3 nget A|N 3 nget A",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "sel",
        definition: "postfix",
        arguments: 2,
        bodies: BODIES,
        pieces: "N R N M sel|0 N M sel A|K nget N R M N sel|N M sel",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "exec",
        definition: "postfix",
        arguments: 2,
        bodies: BODIES,
        pieces: "(N A) exec|(N A) swap N A swap exec|N (swap A) exec|((N A) exec) exec|N R (N A) (M A) sel exec",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "stuck",
        definition: "postfix",
        arguments: 2,
        bodies: ["X", "G X", "G N R N M sel X"],
        pieces: "N 0 D|A A|N exec|(N) A|9 nget|(N A) swap pop|pop pop|(N) 1 nget",
        choices: CHOICES,
        ends_stuck: true,
    },
];

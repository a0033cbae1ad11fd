//! The topics of exercises in the EL family.

use crate::exercises::{Choices, Recipe};

const CHOICES: Choices = &[
    ('O', "+|-|-|*"),
    ('Q', "/|%"),
    ('C', "<|>|="),
    ('L', "and|or"),
    ('I', "(arg K)|(arg K)|N"),
    ('B', "(C I N)|(C N I)"),
];

pub(super) const RECIPES: &[Recipe] = &[
    Recipe {
        topic: "expressions",
        definition: "elmm",
        arguments: 0,
        bodies: ["(O N X)", "(O X X)", "(O (O X N) (O X X))"],
        pieces: "(O N N)|(O N N)|(Q M V)",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "arguments",
        definition: "elm",
        arguments: 2,
        bodies: ["(O (arg 2) (O (arg 1) N))", "(O X (O (arg K) N))", "(O X (O X (arg K)))"],
        pieces: "(O I I)|(Q I V)|(O N I)",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "conditions",
        definition: "el",
        arguments: 2,
        bodies: ["(if B X N)", "(if (L B B) X N)", "(O N (if (L B (L B true)) (if B N X) X))"],
        pieces: "(O I N)|(Q M V)|(O N I)",
        choices: CHOICES,
        ends_stuck: false,
    },
    Recipe {
        topic: "errors",
        definition: "el",
        arguments: 2,
        bodies: ["(O I X)", "(if (L B (C X N)) N M)", "(if (L (L B B) (C N X)) I (O I N))"],
        pieces: "(Q I 0)|(O N (arg 0))|(O I (arg 7))|(Q N (- 4 4))",
        choices: CHOICES,
        ends_stuck: true,
    },
];

//! How the programs of each topic are put together. Links hold seeds, so a recipe may never change: add a topic instead.

use super::{Random, Topic};

pub(super) struct Recipe {
    pub language: &'static str,
    /// The least number of arguments.
    pub arguments: usize,
    /// The body at each difficulty. A capital letter stands for one of its choices.
    pub bodies: [&'static str; 3],
    /// The topic's own choices for `X`.
    pub pieces: &'static str,
    pub ends_stuck: bool,
}

/// Each piece of PostFix leaves an integer on top if it found one there.
const CHOICES: &[(char, &str)] = &[
    ('N', "1|2|3|4|5|6|7|8|9"),
    ('M', "-7|-9|-11|-13|-17|14|19|23"),
    ('V', "2|3|4|5|-2|-3|-4"),
    ('K', "1|2"),
    ('A', "add|sub|sub|mul"),
    ('D', "div|rem"),
    ('R', "lt|gt|eq"),
    ('G', "N A|N swap A|N N A A|N swap pop|K nget A"),
    ('O', "+|-|-|*"),
    ('Q', "/|%"),
    ('C', "<|>|="),
    ('L', "and|or"),
    ('I', "(arg K)|(arg K)|N"),
    ('B', "(C I N)|(C N I)"),
];

impl Topic {
    pub(super) fn recipe(self) -> Option<Recipe> {
        const POSTFIX: [&str; 3] = ["X", "X G", "X G X"];
        let (language, arguments, bodies, pieces) = match self {
            Self::Stack => (
                "postfix",
                2,
                ["X X", "X X X", "X X G X X"],
                "N swap|swap pop N|N N swap pop|swap A N|N swap A",
            ),
            Self::Arithmetic => (
                "postfix",
                1,
                ["N X", "N A X X", "X N swap A X X"],
                "N A|M V D A|N R|V D|M swap sub",
            ),
            Self::Nget => ("postfix", 3, POSTFIX, "K nget A|N 2 nget A|K nget 3 nget A|N 3 nget A"),
            Self::Sel => {
                ("postfix", 2, POSTFIX, "N R N M sel|0 N M sel A|K nget N R M N sel|N M sel")
            }
            Self::Exec => (
                "postfix",
                2,
                POSTFIX,
                "(N A) exec|(N A) swap N A swap exec|N (swap A) exec|((N A) exec) exec|N R (N A) (M A) sel exec",
            ),
            Self::Stuck => (
                "postfix",
                2,
                ["X", "G X", "G N R N M sel X"],
                "N 0 D|A A|N exec|(N) A|9 nget|(N A) swap pop|pop pop|(N) 1 nget",
            ),
            Self::Expressions => (
                "elmm",
                0,
                ["(O N X)", "(O X X)", "(O (O X N) (O X X))"],
                "(O N N)|(O N N)|(Q M V)",
            ),
            Self::Arguments => (
                "elm",
                2,
                ["(O (arg 2) (O (arg 1) N))", "(O X (O (arg K) N))", "(O X (O X (arg K)))"],
                "(O I I)|(Q I V)|(O N I)",
            ),
            Self::Conditions => (
                "el",
                2,
                ["(if B X N)", "(if (L B B) X N)", "(O N (if (L B (L B true)) (if B N X) X))"],
                "(O I N)|(Q M V)|(O N I)",
            ),
            Self::Errors => (
                "el",
                2,
                ["(O I X)", "(if (L B (C X N)) N M)", "(if (L (L B B) (C N X)) I (O I N))"],
                "(Q I 0)|(O N (arg 0))|(O I (arg 7))|(Q N (- 4 4))",
            ),
            Self::Own => return None,
        };
        let ends_stuck = matches!(self, Self::Stuck | Self::Errors);
        Some(Recipe { language, arguments, bodies, pieces, ends_stuck })
    }
}

impl Recipe {
    pub fn expand(&self, template: &str, random: &mut Random, text: &mut String) {
        for c in template.chars() {
            let mut all = CHOICES.iter().copied().chain([('X', self.pieces)]);
            match all.find(|(letter, _)| *letter == c) {
                Some((_, choices)) => {
                    let choices: Vec<&str> = choices.split('|').collect();
                    self.expand(random.pick(&choices).unwrap_or(&""), random, text);
                }
                None => text.push(c),
            }
        }
    }
}

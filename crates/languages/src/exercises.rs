//! How the programs of each topic are put together. Links hold seeds, so a recipe may never change: add a topic instead.

/// Choices for a capital letter, with `|` between them.
pub(crate) type Choices = &'static [(char, &'static str)];

const NUMERALS: Choices = &[
    ('N', "1|2|3|4|5|6|7|8|9"),
    ('M', "-7|-9|-11|-13|-17|14|19|23"),
    ('V', "2|3|4|5|-2|-3|-4"),
    ('K', "1|2"),
];

/// The programs of one topic.
pub struct Recipe {
    /// The word for the topic in `--topic` and in links.
    pub topic: &'static str,
    /// The library's name for the definition, which is also its programs' keyword.
    pub definition: &'static str,
    /// The least number of arguments.
    pub arguments: usize,
    pub ends_stuck: bool,
    /// The body at each difficulty. A capital letter stands for one of its choices.
    pub(crate) bodies: [&'static str; 3],
    /// The topic's own choices for `X`.
    pub(crate) pieces: &'static str,
    pub(crate) choices: Choices,
}

impl Recipe {
    pub fn of(topic: &str) -> Option<&'static Self> {
        let mut all = crate::LANGUAGES.iter().flat_map(|language| language.recipes());
        all.find(|recipe| recipe.topic == topic)
    }

    /// The body of a program. `below(n)` gives a random number under `n`.
    pub fn body(&self, difficulty: usize, below: &mut dyn FnMut(usize) -> usize) -> String {
        let mut text = String::new();
        self.expand(self.bodies[difficulty], below, &mut text);
        text
    }

    fn expand(&self, template: &str, below: &mut dyn FnMut(usize) -> usize, text: &mut String) {
        for c in template.chars() {
            let mut all = NUMERALS.iter().chain(self.choices).copied().chain([('X', self.pieces)]);
            match all.find(|(letter, _)| *letter == c) {
                Some((_, choices)) => {
                    let choices: Vec<&str> = choices.split('|').collect();
                    self.expand(choices[below(choices.len())], below, text);
                }
                None => text.push(c),
            }
        }
    }
}

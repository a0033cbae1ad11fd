//! Sets a derivation as a textbook does. Where it is too wide, a part is given a name and set below.

use crate::parts::formula::{Setting, escape};
use lockstep_core::Formula;

/// In hundredths of an em, as in `course.css`: the space between premises, and a letter of a rule's name.
const GAP: u64 = 170;
const NAME_LETTER: u64 = 44;
/// A judgment is broken to leave this many ems for the names of rules beside it.
const NAMES_ROOM: usize = 6;

/// The start of a part's name. Text is escaped, so none can look like it.
const NAME: &str = r#"<span class="part">𝒟<sub>"#;

/// A judgment and what stands over it. The caller keeps it shallow enough to recurse on.
pub struct Inference {
    pub judgment: Formula,
    /// With none, it has no bar.
    pub rule: Option<String>,
    pub above: Above,
    pub classes: &'static str,
    /// The attributes of a button on the rule's name, if it has one.
    pub action: Option<String>,
    /// Markup to set under the judgment.
    pub remark: Option<String>,
}

pub enum Above {
    Premises(Vec<Inference>),
    /// Markup that stands for premises that are not drawn.
    Folded(String),
}

/// Some markup, and its width in hundredths of an em.
struct Block {
    markup: String,
    width: u64,
}

/// A premise as it is with its derivation, and as it would be under a name for that.
struct Premise {
    whole: Block,
    judgment: Block,
    is_leaf: bool,
}

struct Typesetter {
    room: u64,
    setting: Setting,
    /// The derivations that have been given names.
    named: Vec<String>,
}

/// The tree in `ems` of width, and under it each part that has a name. `below` is markup to go under its root.
pub fn markup(root: &Inference, ems: usize, below: Option<&str>) -> String {
    let setting = Setting::within(ems.saturating_sub(NAMES_ROOM).max(10));
    // Widths are estimates, so some room is kept spare.
    let mut typesetter = Typesetter { room: ems as u64 * 94, setting, named: Vec::new() };
    let tree = typesetter.set(root).whole.markup;
    // The parts were named from the leaves down, but are numbered and set in the order that they are met.
    let mut met = Vec::new();
    let tree = numbered(&tree, &mut met);
    let mut markup =
        format!(r#"<div class="proof-tree">{tree}{}</div>"#, below.unwrap_or_default());
    let mut done = 0;
    while let Some(&index) = met.get(done) {
        done += 1;
        let part = numbered(&typesetter.named[index], &mut met);
        markup +=
            &format!(r#"<div class="proof-tree"><p>where 𝒟<sub>{done}</sub> is</p>{part}</div>"#);
    }
    markup
}

/// Gives the next number to each name in the markup, and adds the part that it names to `met`.
fn numbered(markup: &str, met: &mut Vec<usize>) -> String {
    let mut pieces = markup.split(NAME);
    let mut numbered: String = pieces.next().into_iter().collect();
    for (index, rest) in pieces.filter_map(|piece| piece.split_once('<')) {
        met.extend(index.parse::<usize>());
        numbered += &format!("{NAME}{}<{rest}", met.len());
    }
    numbered
}

fn row_width(premises: &[Premise]) -> u64 {
    premises.iter().map(|premise| premise.whole.width + GAP).sum::<u64>().saturating_sub(GAP)
}

impl Typesetter {
    fn set(&mut self, inference: &Inference) -> Premise {
        let (width, _) = self.setting.size(&inference.judgment);
        let formula = self.setting.markup(&inference.judgment, None);
        let judgment = format!(r#"<div class="conclusion">{formula}</div>"#);
        let remark =
            inference.remark.as_ref().map(|remark| format!(r#"<p class="why">{remark}</p>"#));
        let mut over = String::new();
        let (mut whole_width, mut is_leaf) = (width, true);
        if let Some(rule) = &inference.rule {
            let name_width = NAME_LETTER * (rule.chars().count() as u64 + 1);
            let premises = match &inference.above {
                Above::Folded(markup) => Block { markup: markup.clone(), width: 700 },
                Above::Premises(premises) => {
                    self.premises(premises, self.room.saturating_sub(name_width))
                }
            };
            let label = match &inference.action {
                Some(action) => {
                    format!(r#"<button type="button" {action}>{}</button>"#, escape(rule))
                }
                None => escape(rule),
            };
            is_leaf = matches!(&inference.above, Above::Premises(premises) if premises.is_empty());
            whole_width = width.max(premises.width) + name_width;
            over = format!(
                r#"{}<div class="bar"></div><div class="name">{label}</div>"#,
                premises.markup
            );
        }
        let markup = format!(
            r#"<div class="inference {}">{over}{judgment}{}</div>"#,
            inference.classes,
            remark.unwrap_or_default()
        );
        Premise {
            whole: Block { markup, width: whole_width },
            judgment: Block { markup: judgment, width },
            is_leaf,
        }
    }

    /// Side by side if that can be made to fit, and otherwise one over another.
    fn premises(&mut self, inferences: &[Inference], room: u64) -> Block {
        let mut premises: Vec<Premise> =
            inferences.iter().map(|premise| self.set(premise)).collect();
        let least = |premise: &Premise| {
            if premise.is_leaf { premise.whole.width } else { premise.judgment.width }
        };
        let is_stacked =
            premises.iter().map(|premise| least(premise) + GAP).sum::<u64>() > room + GAP;
        let width = |premises: &[Premise]| match is_stacked {
            true => premises.iter().map(|premise| premise.whole.width).max().unwrap_or(0),
            false => row_width(premises),
        };
        // Stacked trees would run into each other, so there only judgments are stacked.
        while is_stacked && premises.len() > 1 || width(&premises) > room {
            let trees = premises.iter_mut().filter(|premise| !premise.is_leaf);
            let Some(widest) =
                trees.max_by_key(|premise| premise.whole.width - premise.judgment.width)
            else {
                break;
            };
            self.name_apart(widest);
        }
        let class = if is_stacked { "premises stacked" } else { "premises" };
        let markup: String = premises.iter().map(|premise| premise.whole.markup.as_str()).collect();
        Block { markup: format!(r#"<div class="{class}">{markup}</div>"#), width: width(&premises) }
    }

    fn name_apart(&mut self, premise: &mut Premise) {
        let markup = format!(
            r#"<div class="inference"><div class="premises">{NAME}{}</sub></span></div>{}</div>"#,
            self.named.len(),
            premise.judgment.markup
        );
        let whole =
            std::mem::replace(&mut premise.whole, Block { markup, width: premise.judgment.width });
        self.named.push(whole.markup);
        premise.is_leaf = true;
    }
}

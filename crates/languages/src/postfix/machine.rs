//! The SOS of PostFix, one match arm for each rule.

use lockstep_base::integer::{Arithmetic, Comparison, Int};
use lockstep_base::row::Picture;
use lockstep_meta::definition::Definition;
use lockstep_rules::{Fired, Halt, Inferences, Log, Machine, Marked};
use lockstep_syntax::print::Region;
use lockstep_syntax::{Form, Name, Phrase, Sequence};

use super::story;
use crate::Numbers;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Num,
    Seq,
    Pop,
    Swap,
    Nget,
    SelTrue,
    SelFalse,
    Execute,
    Arithop,
    RelopTrue,
    RelopFalse,
    Dup,
}

const RULE_NAMES: [&str; 12] = [
    "num",
    "seq",
    "pop",
    "swap",
    "nget",
    "sel-true",
    "sel-false",
    "execute",
    "arithop",
    "relop-true",
    "relop-false",
    "dup",
];

/// ⟨commands, stack⟩, with the top of the stack first.
#[derive(Clone)]
pub(super) struct Configuration {
    pub commands: Sequence,
    pub stack: Sequence,
    /// How many values the last transition pushed, and how many commands.
    pub pushed: (usize, usize),
    /// The number of arguments wanted and given, if they differ.
    pub miscount: Option<std::rc::Rc<(Phrase, usize)>>,
    definition: Definition,
    numbers: Numbers,
}

impl Configuration {
    pub fn new(
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        numbers: Numbers,
    ) -> Self {
        let wanted =
            program.item(1).filter(|count| count.numeral() != Some(&arguments.len().into()));
        let (commands, stack) = match (wanted, program.items()) {
            (None, Some(items)) => (items.after(2), arguments.clone()),
            _ => Default::default(),
        };
        let miscount = wanted.map(|wanted| (wanted.clone(), arguments.len()).into());

        Self { commands, stack, pushed: (0, 0), miscount, definition: definition.clone(), numbers }
    }

    /// Makes one transition, and says by which rule.
    pub fn transition(&mut self) -> Result<Rule, Halt> {
        let mut made = Rule::Num;
        self.transitions(1, |rule, _| {
            made = rule;
            false
        })?;
        Ok(made)
    }

    /// Makes up to `most` transitions. `made` is told of each, and says whether to stop.
    #[inline(always)]
    fn transitions(
        &mut self,
        mut most: usize,
        mut made: impl FnMut(Rule, Fired) -> bool,
    ) -> Result<(), Halt> {
        let mut stack = Stack { top: Vec::new(), below: std::mem::take(&mut self.stack) };
        let mut halt = None;
        while most > 0 && halt.is_none() {
            let (mut consumed, mut body) = (0, None);
            let mut commands = self.commands.iter();
            while most > 0 && body.is_none() {
                let fired = commands.next().ok_or(Halt::Stuck).and_then(|command| {
                    Ok((command, fire(command, &mut stack, &self.numbers, &mut body)?))
                });
                let Ok((command, (rule, mut work))) = fired.inspect_err(|why| halt = Some(*why))
                else {
                    break;
                };
                consumed += 1;
                self.pushed = (rule.pushes(), body.as_ref().map_or(0, Sequence::len));
                if rule == Rule::Execute && consumed < self.commands.len() {
                    work = self.pushed.1 as u64 / 4;
                }
                let place = command.span().map_or(u32::MAX, |span| span.start);
                most = if made(rule, Fired { rule: rule as u16, place, work: work as u32 }) {
                    0
                } else {
                    most - 1
                };
            }
            self.commands.discard(consumed);
            if let Some(body) = body {
                self.commands = if self.commands.is_empty() {
                    body
                } else {
                    body.append(std::mem::take(&mut self.commands))
                };
            }
        }
        self.stack = stack.below;
        stack.top.into_iter().for_each(|value| self.stack.push(value));
        halt.map_or(Ok(()), |halt| Err(if self.answer().is_some() { Halt::Final } else { halt }))
    }

    /// How many values the next command looks at.
    pub fn operands(&self) -> usize {
        match self.commands.first().and_then(Phrase::symbol) {
            None => 0,
            Some("pop" | "dup" | "exec" | "nget") => 1,
            Some("sel") => 3,
            Some(_) => 2,
        }
    }
}

/// A stack in use. Its top values are in a vector, top last, where they are much quicker to move than in a shared list.
struct Stack {
    top: Vec<Phrase>,
    below: Sequence,
}

impl Stack {
    /// The top `N` values, top last. With fewer, the configuration is stuck.
    #[inline(always)]
    fn peek<const N: usize>(&mut self) -> Result<&mut [Phrase; N], Halt> {
        while self.top.len() < N {
            self.top.insert(0, self.below.first().ok_or(Halt::Stuck)?.clone());
            self.below.discard(1);
        }
        self.top.last_chunk_mut().ok_or(Halt::Stuck)
    }

    /// Puts a value in place of the top `count`, which have been peeked at.
    #[inline(always)]
    fn replace(&mut self, count: usize, value: Phrase, rule: Rule) -> Rule {
        self.top.truncate(self.top.len() - count);
        self.top.push(value);
        rule
    }
}

/// Applies the rule for a command, and gives its extra cost. [execute] leaves the commands to run next in `body`.
#[inline(always)]
fn fire(
    command: &Phrase,
    stack: &mut Stack,
    numbers: &Numbers,
    body: &mut Option<Sequence>,
) -> Result<(Rule, u64), Halt> {
    let mut work = 0;
    let rule = match command.form() {
        Form::List(..) => stack.replace(0, command.clone(), Rule::Seq),
        Form::Symbol(word) => match &**word {
            "pop" => {
                stack.peek::<1>()?;
                stack.top.pop();
                Rule::Pop
            }
            "swap" => {
                stack.peek::<2>()?.swap(0, 1);
                Rule::Swap
            }
            "dup" => {
                let [value] = stack.peek::<1>()?.clone();
                stack.replace(0, value, Rule::Dup)
            }
            "exec" => {
                *body = Some(stack.peek::<1>()?[0].items().ok_or(Halt::Stuck)?.clone());
                stack.top.pop();
                Rule::Execute
            }
            "sel" => {
                let [n, v2, v1] = stack.peek()?;
                let (value, rule) = if numbers.is_nonzero(n)? {
                    (v2.clone(), Rule::SelTrue)
                } else {
                    (v1.clone(), Rule::SelFalse)
                };
                stack.replace(3, value, rule)
            }
            "nget" => {
                let [index] = stack.peek::<1>()?.clone();
                let position = numbers.position(&index, stack.top.len() + stack.below.len() - 1)?;
                let value = stack
                    .top
                    .iter()
                    .rev()
                    .chain(stack.below.iter())
                    .nth(position)
                    .filter(|value| value.is_integer());
                work = position as u64 / 8;
                stack.replace(1, value.ok_or(Halt::Stuck)?.clone(), Rule::Nget)
            }
            word if let Some(operation) = Arithmetic::named(word) => {
                let [n2, n1] = stack.peek()?;
                let result;
                (result, work) = numbers.calculate(operation, n2, n1, None)?;
                stack.replace(2, result, Rule::Arithop)
            }
            word => {
                let [n2, n1] = stack.peek()?;
                match numbers.compare(Comparison::named(word).ok_or(Halt::Stuck)?, n2, n1)? {
                    true => stack.replace(2, numbers.numeral(Int::ONE, None), Rule::RelopTrue),
                    false => stack.replace(2, numbers.numeral(Int::ZERO, None), Rule::RelopFalse),
                }
            }
        },
        _ => stack.replace(0, command.clone(), Rule::Num),
    };
    Ok((rule, work))
}

impl Rule {
    /// How many values it leaves on the stack.
    #[inline(always)]
    fn pushes(self) -> usize {
        match self {
            Self::Pop | Self::Execute => 0,
            Self::Swap => 2,
            _ => 1,
        }
    }
}

fn front(part: u32, count: usize) -> Region {
    Region { path: vec![part], items: Some(0..count) }
}

impl Machine for Configuration {
    fn step(&mut self) -> Result<Fired, Halt> {
        let mut last = None;
        self.transitions(1, |_, fired| last.replace(fired).is_some())?;
        last.ok_or(Halt::Stuck)
    }

    fn run(&mut self, most: usize, log: &mut Log) -> Result<(), Halt> {
        self.transitions(most, |_, fired| log.record(fired))
    }

    fn rule_name(&self, rule: u16) -> Name {
        RULE_NAMES[usize::from(rule)].into()
    }

    fn copy(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn configuration(&self) -> Phrase {
        self.definition
            .grammar()
            .tuple([&self.commands, &self.stack].map(|part| Phrase::sequence(part.clone())))
    }

    fn answer(&self) -> Option<Phrase> {
        self.stack.first().filter(|top| self.commands.is_empty() && top.is_integer()).cloned()
    }

    fn redex(&self) -> Marked {
        let phrase = self.commands.first().cloned();
        Marked {
            regions: vec![front(0, 1), front(1, self.operands().min(self.stack.len()))],
            phrase,
        }
    }

    fn result(&self) -> Marked {
        let phrase = self.stack.first().filter(|_| self.pushed.0 == 1).cloned();
        Marked { regions: vec![front(1, self.pushed.0), front(0, self.pushed.1)], phrase }
    }

    fn rewrites_in_place(&self) -> bool {
        false
    }

    fn sentence(&self) -> String {
        story::sentence(self)
    }

    fn inferences(&self) -> Inferences {
        let mut next = self.clone();
        let made = next
            .transition()
            .map(|rule| (self.rule_name(rule as u16), self.configuration(), next.configuration()));
        made.into_iter().collect()
    }

    fn picture(&self, _: &Phrase, moving: bool) -> Option<Picture> {
        Some(story::picture(self, moving))
    }

    fn pending(&self) -> usize {
        self.commands.len()
    }

    fn horizon(&self) -> usize {
        self.commands.len().saturating_sub(1)
    }
}

//! A program or a link, with the options that override the link's.

use js_sys::{Array, Object, TypeError};
use lockstep_core::{
    Columns, Detail, Diagnostic, Export, Format, Grain, Language, Link, Origin, Paper, Program,
    Run, Target,
};
use wasm_bindgen::{JsCast, JsValue};

use crate::error::refusal;
use crate::values::{Given, Thrown};

pub struct Request {
    pub link: Link,
    /// Its detail and view are the link's.
    pub export: Export,
    pub base: String,
    pub target: Option<Target>,
    pub max_nodes: usize,
    /// Whether the caller chose a case.
    one_case: bool,
}

impl Request {
    pub fn new(program: &JsValue, options: &JsValue) -> Thrown<Self> {
        let text = Given("program", program).text()?;
        let mut link = Link::default();
        match Link::is_link(&text) {
            true => link = Link::decode(&text).map_err(|error| refusal(&error, ""))?,
            false => link.program = text,
        }
        let mut request = Self {
            link,
            export: Export::default(),
            base: String::new(),
            target: None,
            max_nodes: lockstep_core::Graph::DEFAULT_MAX_NODES,
            one_case: false,
        };
        if !options.is_undefined() && !options.is_null() {
            if !options.is_object() || Array::is_array(options) {
                return Err(
                    Given("options", options).must_be("an object, such as { args: [3, 4] }")
                );
            }
            for entry in Object::entries(options.unchecked_ref()) {
                let entry = Array::from(&entry);
                let (name, value) = (entry.get(0).as_string().unwrap_or_default(), entry.get(1));
                if !value.is_undefined() && !value.is_null() {
                    request.set(&Given(&name, &value))?;
                }
            }
        }
        (request.export.detail, request.export.view) = (request.link.detail, request.link.view);
        Ok(request)
    }

    fn set(&mut self, given: &Given<'_>) -> Thrown<()> {
        let Self { link, export, base, target, max_nodes, one_case } = self;
        let options = &mut link.options;
        match given.0 {
            "args" => link.arguments = given.integers()?,
            "input" => options.input = given.integers()?,
            "lang" => options.language = Some(given.one_of(named(Language::ALL, Language::id))?),
            "definition" => options.definition = Some(given.text()?),
            "semantics" => options.choose_semantics(&given.each(|word| word.text())?),
            "choose" => {
                let choice = |one: &Given<'_>| {
                    one.index()?.checked_sub(1).ok_or_else(|| one.must_be("1 or more"))
                };
                options.choices = given.each(choice)?;
            }
            "forAll" => {
                options.for_all =
                    given.text()?.replace(',', " ").split_whitespace().map(String::from).collect()
            }
            "hints" => options.hints = given.each(|hint| Ok(hint.text()?.replace('\n', " ")))?,
            "maxNodes" => *max_nodes = given.index()?,
            "maxSteps" => options.max_steps = given.count()?,
            "restricted" => options.restricted = given.switch()?,
            "withInt" => options.with_int = given.switch()?,
            "withStack" => options.with_stack = given.switch()?,
            "by" => options.grain = given.one_of(named(Grain::ALL, Grain::id))?,
            "to" => *target = Some(given.one_of([("cell", Target::Cell), ("meta", Target::Meta)])?),
            "detail" => link.detail = given.one_of(named(Detail::ALL, Detail::id))?,
            "hats" => link.view.hats = given.switch()?,
            "whole" => link.view.whole = given.switch()?,
            "soundness" => link.view.soundness = given.switch()?,
            "case" => {
                let case = given.index()?.checked_sub(1);
                (options.case, *one_case) = (case.ok_or_else(|| given.must_be("1 or more"))?, true);
            }
            "goal" => link.set(lockstep_core::practice::GOAL_FIELD, &given.text()?),
            "step" => link.step = given.index()?,
            "base" => *base = given.text()?,
            "width" if given.1.is_string() => {
                let paper = given.text()?.parse::<Paper>();
                export.paper = paper.map_err(|error| TypeError::new(&error.to_string()))?;
            }
            "width" => export.set_characters(given.index()?),
            "fragment" => export.fragment = given.switch()?,
            "rows" => export.rows = rows(given)?,
            "format" => {
                let formats =
                    [("text", Format::Text), ("latex", Format::Latex), ("html", Format::Html)];
                export.format = given.one_of(formats)?;
            }
            "columns" => {
                export.columns = given.one_of([
                    ("both", Columns::Both),
                    ("operational", Columns::Operational),
                    ("denotational", Columns::Denotational),
                ])?;
            }
            name => return Err(TypeError::new(&format!("there is no option `{name}`")).into()),
        }
        Ok(())
    }

    pub fn program(&self) -> Thrown<Program> {
        let Link { program, arguments, options, .. } = &self.link;
        Program::read(program, arguments, options).map_err(|error| self.refusal(&error))
    }

    /// The program in each case that is asked for, with its run not yet begun.
    pub fn runs(&self) -> Thrown<Vec<(Program, Run)>> {
        let case = self.link.options.case;
        let program = self.program()?.showing(self.export.columns);
        let cases = program
            .and_then(|program| program.followed((self.one_case || case > 0).then_some(case)));
        let cases = cases.map_err(|error| self.refusal(&error))?;
        Ok(cases.into_iter().map(|program| (program.clone(), Run::new(&program))).collect())
    }

    pub fn refusal(&self, diagnostic: &Diagnostic) -> JsValue {
        let Link { program, arguments, options, .. } = &self.link;
        let text = match diagnostic.origin {
            Origin::Arguments => arguments,
            Origin::Input => &options.input,
            Origin::Definition => options.definition.as_deref().unwrap_or_default(),
            _ => program,
        };
        refusal(diagnostic, text)
    }
}

fn named<T: Copy>(all: &[T], id: fn(T) -> &'static str) -> impl Iterator<Item = (&'static str, T)> {
    all.iter().map(move |&choice| (id(choice), choice))
}

fn rows(given: &Given<'_>) -> Thrown<std::ops::RangeInclusive<usize>> {
    let ends = given.1.dyn_ref::<Array>().filter(|ends| ends.length() == 2);
    let end = |i| Given(given.0, &ends?.get(i)).index().ok();
    match (end(0), end(1)) {
        (Some(first), Some(last)) if first <= last => Ok(first..=last),
        _ => Err(given.must_be("a first and a last row, such as [10, 20] or [10, Infinity]")),
    }
}

//! The trees or the graph that stand in the place of the rows.

use super::outline::Outline;
use super::{Showing, graph, iterates, take, tree};
use crate::engine::{Problem, Request, Session, Shown, Turn, kept, once, use_answer};
use crate::glue;
use crate::parts::formula::{escape, inline, sentence_markup};
use crate::parts::patched::patched;
use crate::parts::share::text_to_take;
use crate::parts::{button, capitalised, field, grouped, messages};
use crate::settings::{FOLDED, JUDGMENT, Settings};
use crate::store::Store;
use lockstep_core::{Derive, Diagnostic, Export, Format, Graph, Link, RunKind, Tree};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use yew::prelude::*;

/// More configurations could not be read. The command line has no such bound.
const MOST_NODES: usize = 100;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    shown: Shown,
    showing: Showing,
    row: usize,
    /// The last row so far. A tree is drawn again once the run has found it.
    last: usize,
    is_finished: bool,
    ems: usize,
}

impl Request for Figure {
    /// Markup.
    type Answer = Result<String, Problem>;

    fn continues(&self, earlier: &Self) -> bool {
        self.shown.link.same_run(&earlier.shown.link) && self.showing != Showing::Derive
    }

    fn answer(&self, turn: &mut Turn) -> Self::Answer {
        let Some(session) = self.shown.session() else { return Ok(String::new()) };
        // A new worker has yet to find the trees that the page knows to be there.
        if self.is_finished {
            session.advance(turn);
        }
        let drawn = match self.showing {
            Showing::Graph => self.graph(&session),
            Showing::Derive => self.derivation(&session),
            Showing::Iterates => iterates::of(&session, self.link())
                .map(|chains| iterates::markup(&chains, self.link(), self.ems)),
            Showing::Trees | Showing::Rows => Ok(self.trees(&session)),
        };
        drawn.map_err(|error| Problem::from(&error))
    }
}

fn remark(sentence: &str) -> String {
    format!(r#"<p class="remark">{}</p>"#, sentence_markup(&capitalised(sentence)))
}

impl Figure {
    fn link(&self) -> &Link {
        &self.shown.link
    }

    fn graph_of(&self, session: &Rc<Session>) -> Result<Rc<Graph>, Diagnostic> {
        Result::clone(&kept(session, || Graph::new(&session.program, MOST_NODES).map(Rc::new)))
    }

    fn graph(&self, session: &Rc<Session>) -> Result<String, Diagnostic> {
        let (graph, run) = (self.graph_of(session)?, session.run());
        let is_sugar = run.configuration(1, self.link().view).is_some_and(|row| row.sign == "≝");
        let first_row = usize::from(is_sugar);
        let row = self.row.min(first_row + run.transitions());
        Ok(remark(&format!("{}. Click a configuration to go there", graph.summary()))
            + &graph::markup(&graph, self.link(), first_row, row, self.ems))
    }

    fn derive(&self, session: &Session) -> Option<Result<Rc<Derive>, Diagnostic>> {
        let judgment = self.link().get(JUDGMENT).filter(|text| !text.trim().is_empty())?;
        let mut options = self.link().options.clone();
        options.language = session.program.language().or(options.language);
        let key = (judgment.to_owned(), options);
        Some(Result::clone(&kept(&key, || Derive::new(&key.0, &key.1).map(Rc::new))))
    }

    fn derivation(&self, session: &Session) -> Result<String, Diagnostic> {
        let Some(derive) = self.derive(session).transpose()? else {
            return Ok(remark(
                "Type a judgment of this language, with `?` for each part to be found",
            ));
        };
        let view = self.link().view;
        let unknowns: Vec<String> = derive.unknowns(view).iter().map(inline).collect();
        let verdict = match (derive.holds(), derive.reason()) {
            (Some(true), _) if unknowns.is_empty() => "It holds.".to_owned(),
            (Some(true), _) => {
                format!("It holds, with {} for <code>?</code>.", unknowns.join(" and "))
            }
            (holds, reason) => {
                let start = if holds.is_some() {
                    "There is no derivation"
                } else {
                    "The search did not end"
                };
                sentence_markup(&capitalised(
                    &[Some(start.to_owned()), reason]
                        .into_iter()
                        .flatten()
                        .collect::<Vec<_>>()
                        .join(": "),
                ))
            }
        };
        let tree = derive.tree().map(|tree| self.tree(&tree, "d", None));
        Ok(format!(
            r#"<p class="remark" role="status" aria-label="Derivation">{verdict}</p>{}"#,
            tree.unwrap_or_default()
        ))
    }

    fn tree(&self, tree: &Tree, name: &str, reached: Option<u64>) -> String {
        let (root, below) = Outline::of(tree, self.link(), name, reached);
        let below = below.map(|(levels, position)| {
            let label = format!("⋮ {} more below", grouped(levels));
            match reached {
                Some(_) => format!(
                    r#"<button type="button" class="elision" data-to="{position}">{label}</button>"#
                ),
                None => label,
            }
        });
        tree::markup(&root, self.ems, below.as_deref())
    }

    /// A column's tree at this row. A run that is stuck shows, at its end, how far the next transition got.
    fn tree_of(&self, session: &Session, column: usize) -> Option<(Tree, bool)> {
        let run = session.run();
        let by_transitions = session.program.columns().get(column)?.kind == RunKind::Transitions;
        let stuck = run
            .tree(column, self.row + 1)
            .filter(|tree| by_transitions && tree.failure().is_some());
        let is_stuck = stuck.is_some();
        Some((stuck.or_else(|| run.tree(column, self.row))?, is_stuck))
    }

    fn trees(&self, session: &Session) -> String {
        let mut markup = String::new();
        for (column, run) in session.program.columns().iter().enumerate() {
            let name = ["l", "r"][column];
            let (what, drawn) = match (run.kind, self.tree_of(session, column)) {
                (RunKind::Derivation, Some((tree, _))) => {
                    // At the last step every tree is whole, and is seen from its root.
                    let is_growing =
                        self.row < self.last || self.link().lecturing() && self.row == self.last;
                    (
                        "the derivation",
                        self.tree(&tree, name, is_growing.then_some(self.row as u64)),
                    )
                }
                (RunKind::Derivation, None) if self.is_finished => {
                    ("the derivation", remark("None was found"))
                }
                (RunKind::Derivation, None) => ("the derivation", remark("Searching…")),
                (RunKind::Transitions, Some((tree, is_stuck))) => {
                    let what = if is_stuck {
                        "why no transition follows"
                    } else {
                        "the transition into this step"
                    };
                    (what, self.tree(&tree, &format!("{name}{}:", self.row), None))
                }
                (RunKind::Transitions, None) => {
                    ("transitions", remark("No transition leads into this step"))
                }
                _ => continue,
            };
            markup +=
                &format!("<section><h2><b>{}</b> {what}</h2>{drawn}</section>", escape(&run.name));
        }
        if markup.is_empty() {
            remark("A valuation has an equational proof, and no tree")
        } else {
            markup
        }
    }
}

/// The figure as a document: LaTeX for trees, and for a graph SVG or else Graphviz.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct FigureFile {
    figure: Figure,
    is_svg: bool,
}

impl Request for FigureFile {
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let (figure, session) = (&self.figure, self.figure.shown.session()?);
        let mut export = Export::default();
        (export.format, export.view) = (Format::Latex, figure.link().view);
        match figure.showing {
            Showing::Graph if self.is_svg => Some(figure.graph_of(&session).ok()?.svg(export.view)),
            Showing::Graph => Some(figure.graph_of(&session).ok()?.dot(export.view)),
            Showing::Derive => Some(export.derivation(&*figure.derive(&session)?.ok()?)),
            Showing::Iterates => {
                Some(iterates::of(&session, figure.link()).ok()?.document(&export))
            }
            Showing::Trees | Showing::Rows => {
                let columns = session.program.columns();
                let column = columns.iter().position(|run| run.kind == RunKind::Derivation);
                let (tree, _) = figure.tree_of(&session, column.unwrap_or(0))?;
                Some(export.tree(&session.program.definition().name(), &tree, None))
            }
        }
    }
}

fn exports(store: &Store, figure: &Figure) -> Html {
    let export = |label: &'static str, is_svg: bool| {
        let figure = figure.clone();
        let onclick = store.on(move |store| {
            let store = store.clone();
            once(FigureFile { figure: figure.clone(), is_svg }, move |text| match text {
                Some(text) if is_svg => glue::save_file("graph.svg", &text),
                Some(text) => {
                    store.show(label, text_to_take("Exported text", text.into(), Html::default()))
                }
                None => store.notify("There is nothing to export yet.".into()),
            });
        });
        button(label, onclick)
    };
    match figure.showing {
        Showing::Graph => {
            html! { <>{ export("Save as SVG", true) }{ export("Graphviz", false) }</> }
        }
        _ => export("LaTeX", false),
    }
}

fn click(store: &Store, event: &Event) -> Option<()> {
    if let Some(key) =
        glue::closest(event, "[data-fold]").and_then(|button| button.get_attribute("data-fold"))
    {
        store.change(move |link| link.toggle_item(FOLDED, &key));
        return Some(());
    }
    if let Some(button) = glue::closest(event, "[data-to]") {
        let row = button.get_attribute("data-to")?.parse().ok()?;
        store.change(move |link| link.step = row);
        return Some(());
    }
    take(store, event)
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub store: Store,
    pub shown: Shown,
    pub showing: Showing,
    pub row: usize,
    pub last: usize,
    pub is_finished: bool,
}

#[component]
pub fn FigureView(props: &Props) -> Html {
    let Props { store, shown, showing, row, last, is_finished } = props;
    let (host, ems) = crate::parts::width::use_width();
    let figure = Figure {
        shown: shown.clone(),
        showing: *showing,
        row: *row,
        last: *last,
        is_finished: *is_finished,
        ems,
    };
    let answer = use_answer(figure.clone()).answer();
    let (markup, problem) = match answer.as_deref() {
        Some(Ok(markup)) => (markup.clone(), None),
        Some(Err(problem)) => (String::new(), Some(problem)),
        None => (String::new(), None),
    };
    use_effect_with((*row, markup.len()), |_| {
        glue::later(0, || glue::reveal(".figure .now > .conclusion, .figure button.now"))
    });
    let (owner, typist) = (store.clone(), store.clone());
    let oninput = Callback::from(move |text: String| {
        typist.edit(move |link| {
            link.set(JUDGMENT, &text);
            link.set(FOLDED, "");
        });
    });
    html! {
        <div class="figure" onclick={move |event: MouseEvent| _ = click(&owner, &event)}>
            <div class="over">
                if *showing == Showing::Derive {
                    { field("Judgment", store.link.get(JUDGMENT).unwrap_or_default(), problem.is_some(), oninput) }
                }
                if *showing == Showing::Iterates { { iterates::slider(store) } }
                { exports(store, &figure) }
            </div>
            { messages("Judgment", problem, &[]) }
            <div ref={host}>{ patched("drawn", markup) }</div>
        </div>
    }
}

//! The Compare tab: whether two programs, command sequences or expressions are equal.

mod evidence;
mod export;
mod search;

use crate::gallery::Example;
use crate::glue::{self, Listener};
use crate::parts::definitions::{self, NameCard};
use crate::parts::editor::{ERROR, Editor, Vocabulary};
use crate::parts::formula::sentence;
use crate::parts::{self, capitalised, caption, lecture, menu, menu_item, messages, share};
use crate::settings::{OPEN_LINES, Settings};
use crate::store::{Store, StoreProps};
use lockstep_core::{Definition, Diagnostic, Equivalence, Language, LineId, Link, Origin};
use search::Search;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// The link's field for the second text. The first is its program, which the Step tab shares.
pub const AGAINST: &str = "against";
/// How many cases of a proof are shown, if more than at first.
const CASES: &str = "cases";

pub fn open_first(link: &mut Link, text: String) {
    link.program = text;
    start_afresh(link);
}

fn start_afresh(link: &mut Link) {
    link.step = 0;
    link.set(CASES, "");
    link.fold_all();
}

pub struct CompareTab {
    search: Search,
    vocabulary: Rc<Vocabulary>,
    _listeners: [Listener; 2],
}

pub enum Message {
    /// It is time for the next slice of the search that has this number.
    Slice(u32),
    Key(Event),
    Resize,
}

impl CompareTab {
    fn side(
        &self,
        store: &Store,
        label: &'static str,
        origin: Origin,
        text: &str,
        remark: Html,
    ) -> Html {
        let is_here = |error: &&Diagnostic| {
            (error.origin == Origin::SecondProgram) == (origin == Origin::SecondProgram)
        };
        let error = self.search.error.as_ref().filter(is_here);
        let marks: Vec<_> = error
            .filter(|error| error.origin == origin)
            .and_then(|error| error.span)
            .map(|span| (span, ERROR))
            .into_iter()
            .collect();
        let owner = store.clone();
        let oninput = move |text: String| {
            owner.edit(move |link| match origin {
                Origin::Program => open_first(link, text),
                _ => {
                    link.set(AGAINST, &text);
                    start_afresh(link);
                }
            });
        };
        html! {
            <div class="side">
                { caption(label, remark) }
                <Editor {label} text={text.to_owned()} {marks} vocabulary={self.vocabulary.clone()} {oninput} />
                { messages(label, error, &[]) }
            </div>
        }
    }

    fn status(&self, link: &Link) -> Html {
        let said = |word: &'static str, text: &str| {
            html! { <><span class={classes!("value", word.to_lowercase())}>{ word }</span>{ " " }<span class="reason">{ sentence(&capitalised(text)) }</span></> }
        };
        let remark = |text: &'static str| html! { <span class="reason">{ sentence(text) }</span> };
        match self.search.verdict.as_deref() {
            _ if Search::lacks_text(link) => remark(
                "Give two programs, two command sequences such as `1 add 2 add` and `3 add`, or two expressions such as `(+ NE NE)` and `(* 2 NE)`.",
            ),
            _ if self.search.error.is_some() => {
                remark("There is nothing to compare until both can be read.")
            }
            _ if self.search.is_running() => remark("Comparing…"),
            Some(Equivalence::Equal(_, consequence)) => said("Equal", consequence),
            Some(Equivalence::Different(example)) => said("Different", &example.explanation),
            Some(Equivalence::Unknown(reason)) => said("Unknown", reason),
            _ => Html::default(),
        }
    }

    fn tools(&self, store: &Store) -> Html {
        let item = |label, onclick| menu_item("file", label, onclick);
        let verdict = self.search.verdict.clone().filter(|_| self.search.is_current());
        let export = verdict
            .map(|verdict| item("Export…", store.on(move |store| export::show(store, &verdict))));
        let items = html! {
            <>
                { export.unwrap_or_default() }
                { item("Print…", store.on(|_| glue::later(0, glue::print))) }
                { item("QR code…", store.on(share::show_qr_code)) }
            </>
        };
        let reference = definitions::opener(
            store,
            self.search.definitions.clone(),
            definitions::sections_with_proofs,
        );
        let own = html! { <>if !self.search.definitions.is_empty() { <span class="roomy">{ reference }</span> }{ lecture::switch(store) }{ menu("file", "File", items) }</> };
        parts::tools(store, own)
    }

    /// Does what `key` stands for, and says whether it stands for anything.
    fn press(&self, key: &str, store: &Store) -> bool {
        let link = &store.link;
        let verdict = self.search.verdict.as_deref().filter(|_| link.lecturing());
        let last = verdict.map_or(0, |verdict| evidence::last_step(link, verdict));
        let step = match key {
            "ArrowRight" | "PageDown" if link.step < last => link.step + 1,
            "ArrowLeft" | "PageUp" if last > 0 => link.step.min(last).saturating_sub(1),
            "Home" if last > 0 => 0,
            "End" if last > 0 => last,
            "PageDown" | "PageUp" if link.lecturing() => {
                glue::scroll_rows(if key == "PageUp" { -300 } else { 300 });
                return true;
            }
            _ => return lecture::press(key, store),
        };
        store.change(move |link| link.step = step);
        glue::later(0, || glue::reveal(".evidence-end"));
        true
    }
}

/// Unfolds or folds the line whose button was clicked.
fn toggle_line(store: &Store, event: &MouseEvent) -> Option<()> {
    let id: LineId =
        glue::closest(event, "[data-line]")?.get_attribute("data-line")?.parse().ok()?;
    let case = glue::closest(event, "[data-case]")?.get_attribute("data-case")?;
    let (item, button) =
        (format!("{case}:{id}"), format!(r#"[data-case="{case}"] [data-line="{id}"]"#));
    store.change(move |link| link.toggle_item(OPEN_LINES, &item));
    glue::later(0, move || glue::focus_on(&button));
    Some(())
}

impl Component for CompareTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let link = &context.props().store.link;
        let definitions =
            ["postfix-with-stack", "el"].map(|name| Definition::named(name).unwrap_or_default());
        let mut vocabulary = Vocabulary::new(";");
        Language::ALL
            .iter()
            .for_each(|language| vocabulary.add(language.id(), "header", language.name(), ""));
        for keyword in definitions
            .iter()
            .flat_map(Definition::keywords)
            .filter(|word| Language::from_id(word).is_none())
        {
            vocabulary.add(&keyword, "keyword", "", "");
        }
        let mut search = Search::new(context.link().callback(Message::Slice));
        search.follow(link);
        let _listeners = [
            Listener::new("resize", context.link().callback(|_| Message::Resize)),
            Listener::new("keydown", context.link().callback(Message::Key)),
        ];
        Self { search, vocabulary: vocabulary.into(), _listeners }
    }

    fn changed(&mut self, context: &Context<Self>, _: &StoreProps) -> bool {
        self.search.follow(&context.props().store.link);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Slice(round) => self.search.work(round),
            Message::Resize => true,
            Message::Key(event) => {
                let key = event.dyn_ref().and_then(glue::shortcut);
                if key.is_some_and(|key| self.press(&key, &context.props().store)) {
                    event.prevent_default();
                }
                false
            }
        }
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let link = &store.link;
        let verdict = self.search.verdict.as_ref().filter(|_| !Search::lacks_text(link));
        let evidence =
            verdict.map(|verdict| evidence::evidence(store, verdict, &self.search.meanings));
        let notice = Example::shown(link).filter(|example| {
            Link::decode(example.field("link"))
                .is_ok_and(|own| own.get(AGAINST) == link.get(AGAINST))
        });
        let used = self.search.definitions.clone();
        let look_up =
            Callback::from(move |name: String| used.iter().find_map(|own| own.look_up(&name)));
        let (owner, own_definition) = (store.clone(), link.options.definition.is_some());
        html! {
            <>
                { self.tools(store) }
                <main class="compare" tabindex="-1" data-home="">
                    <section class="pair" aria-label="The two to compare">
                        { self.side(store, "First", Origin::Program, &link.program, crate::terms::language_picker(store, None)) }
                        { self.side(store, "Second", Origin::SecondProgram, link.get(AGAINST).unwrap_or_default(), if own_definition { "by your definition" } else { "" }.into()) }
                        if let Some(example) = notice {
                            <p class="to-notice"><b>{ sentence(example.field("title")) }{ ". " }</b>{ sentence(example.field("notice")) }</p>
                        }
                    </section>
                    <div class="answer"><div role="status" aria-label="Verdict">{ self.status(link) }</div></div>
                    <section class={classes!("evidence", (!self.search.is_current()).then_some("stale"))} aria-label="Evidence" onclick={move |event| _ = toggle_line(&owner, &event)}>
                        { evidence.unwrap_or_default() }
                        <div class="evidence-end" />
                    </section>
                    <NameCard {look_up} />
                </main>
            </>
        }
    }
}

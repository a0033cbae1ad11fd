//! The examples. Each file in `examples/` starts with comment lines of the form `; key: value`.

use crate::compare::{AGAINST, TRIPLE};
use crate::glue;
use crate::parts::formula::{escape, raw, sentence, sentence_markup};
use crate::parts::{menu, menu_item};
use crate::settings::{EXPLAIN, HIDE, MODE, REVEAL, SCALE};
use crate::store::{Action, Store};
use lockstep_core::{Language, Link};
use yew::prelude::*;

const FILES: &[&str] = include!(concat!(env!("OUT_DIR"), "/gallery.rs"));

#[derive(Clone, Copy)]
pub struct Example {
    header: &'static str,
    program: &'static str,
    definition: Option<&'static str>,
}

fn all() -> impl Iterator<Item = Example> {
    let parts = FILES.iter().filter_map(|file| file.split_once("\n\n"));
    parts.map(|(header, rest)| {
        let (program, definition) = rest.split_once('\x0c').unzip();
        Example { header, program: program.unwrap_or(rest).trim_end(), definition }
    })
}

impl Example {
    pub fn field(self, key: &str) -> &'static str {
        let fields = self.header.lines().filter_map(|line| {
            line.trim_start_matches([';', '%', '/', '-', '(', '*', ' ']).split_once(": ")
        });
        fields.into_iter().find(|(name, _)| *name == key).map_or("", |(_, value)| value)
    }

    fn link(self) -> Link {
        let mut link = Link::decode(self.field("link")).unwrap_or_default();
        self.program.clone_into(&mut link.program);
        link.options.definition = self.definition.map(String::from);
        self.field("args").clone_into(&mut link.arguments);
        link.set(TRIPLE, self.field("triple"));
        link
    }

    /// The example that is on screen, while its text and switches are untouched.
    pub fn shown(link: &Link) -> Option<Self> {
        let same_text = all().filter(|example| {
            example.program == link.program && example.field("args") == link.arguments
        });
        let same_run = same_text.filter(|example| example.link().options == link.options);
        same_run.min_by_key(|example| example.link().detail != link.detail)
    }

    /// What to notice in it.
    pub fn caption(self) -> Html {
        html! { <p class="to-notice"><b>{ sentence(self.field("title")) }{ ". " }</b>{ sentence(self.field("notice")) }</p> }
    }

    fn load(self, store: &Store) {
        self.load_as(store, self.link());
    }

    fn load_as(self, store: &Store, mut link: Link) {
        // The lecture goes on as it was set up.
        for key in [MODE, SCALE, REVEAL, EXPLAIN, HIDE] {
            if let Some(value) = store.link.get(key) {
                link.set(key, value);
            }
        }
        store.send.emit(Action::Load(Box::new(link), format!("Loaded “{}”.", self.field("title"))));
    }
}

/// Loads a language's first example, unless the text on screen is the user's. Says whether it did.
pub fn turn_to(store: &Store, language: Language) -> bool {
    let is_typed = |text: &str| {
        let is_given = |example: Example| {
            [example.program, example.field("partner")].contains(&text)
                || example.link().get(AGAINST) == Some(text)
        };
        !text.trim().is_empty() && !all().any(is_given)
    };
    let is_users = Example::shown(&store.link).is_none() && !store.link.program.trim().is_empty()
        || store.link.get(AGAINST).is_some_and(is_typed);
    let header = format!("({} ", language.id());
    let is_of_it = |example: &Example| {
        example.definition.is_none()
            && (example.link().options.language == Some(language)
                || example.program.starts_with(&header))
    };
    let first_for = |tab: &str| all().filter(is_of_it).find(|example| example.link().tab == tab);
    let example = first_for(&store.link.tab).or_else(|| first_for(""));
    let Some(example) = example.filter(|_| !is_users) else { return false };
    // The user stays in the tab that they are in.
    let mut link = example.link();
    link.tab.clone_from(&store.link.tab);
    (crate::tabs::of(&link).enter)(&mut link);
    example.load_as(store, link);
    true
}

/// What a first visit opens on.
pub fn welcome() -> Link {
    all()
        .find(|example| !example.field("welcome").is_empty())
        .map(Example::link)
        .unwrap_or_default()
}

/// The Examples menu. Its list is made once, since nothing in it changes.
pub fn examples_menu(store: &Store) -> Html {
    thread_local!(static LIST: Html = list());
    let owner = store.clone();
    let onclick = move |event: MouseEvent| {
        let index = glue::closest(&event, "[data-example]")
            .and_then(|item| item.get_attribute("data-example"));
        if let Some(example) = index.and_then(|index| all().nth(index.parse().ok()?)) {
            example.load(&owner);
        }
    };
    let restore = store.on(|store| store.send.emit(Action::RestoreDraft));
    let draft = store.has_draft.then(|| menu_item("examples", "My saved draft", restore));
    menu(
        "examples",
        "Examples",
        html! { <>{ draft.unwrap_or_default() }<div {onclick}>{ LIST.with(Html::clone) }</div></> },
    )
}

fn list() -> Html {
    let mut markup = String::new();
    let mut section = "";
    for (index, example) in all().enumerate() {
        if section != example.field("section") {
            section = example.field("section");
            markup += &format!("<h2>{}</h2>", escape(section));
        }
        markup += &format!(
            r#"<button type="button" popovertarget="examples" popovertargetaction="hide" data-example="{index}"><b>{}</b> <span>{}</span></button>"#,
            sentence_markup(example.field("title")),
            sentence_markup(example.field("notice")),
        );
    }
    raw(format!(r#"<div class="gallery">{markup}</div>"#))
}

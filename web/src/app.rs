//! The root: it holds the state, and keeps the address and the draft in step with it.

use crate::drafts::{self, Drafts};
use crate::parts::dialog::Modal;
use crate::parts::formula::sentence;
use crate::parts::{button, icon_button};
use crate::settings::{EMBED, LECTURE, MODE, Settings};
use crate::store::{Action, Dialog, Notice, Offer, Store};
use crate::tabs::{self, TABS};
use crate::{gallery, glue};
use lockstep_core::{Diagnostic, Link, decode_text};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

/// Shared with the address bar, which asks for it a few times a second.
struct Kept {
    link: Rc<Link>,
    drafts: Drafts,
}

impl Kept {
    fn new(link: Link) -> Self {
        Self { drafts: Drafts::beside(&link), link: Rc::new(link) }
    }

    /// Saves the draft, and gives the fragment. A text past the size limit has none.
    fn save(&self) -> String {
        let fragment = self.link.encode().unwrap_or_default();
        self.drafts.save(&fragment);
        fragment
    }
}

pub struct App {
    kept: Rc<RefCell<Kept>>,
    notice: Option<Notice>,
    dialog: Option<Dialog>,
    send: Callback<Action>,
    save: Closure<dyn Fn() -> String>,
    receive_file: glue::FileReceiver,
    _navigate: Closure<dyn Fn(String)>,
}

/// The editor has one kind of line ending, and spans must count the text that it shows.
fn with_plain_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn decode(fragment: &str) -> Result<Link, Diagnostic> {
    let mut link = Link::decode(fragment)?;
    // A link written by hand may name only a view, as `#view=practice` does.
    let names_no_program = fragment.contains('=') && !fragment.contains("program=");
    if names_no_program && link.arguments.is_empty() && link.options.definition.is_none() {
        let welcome = gallery::welcome();
        (link.program, link.arguments) = (welcome.program, welcome.arguments);
        (tabs::of(&link).enter)(&mut link);
    }
    link.program = with_plain_lines(&link.program);
    if [LECTURE, EMBED].contains(&link.tab.as_str()) {
        let mode = std::mem::take(&mut link.tab);
        link.set(MODE, &mode);
    }
    Ok(link)
}

/// What an address opens: its link, or else the draft, or else the first example.
fn open(fragment: &str) -> (Kept, Option<Notice>) {
    let home = || {
        let mut link = drafts::latest().unwrap_or_else(gallery::welcome);
        link.set(MODE, "");
        Kept::new(link)
    };
    if fragment.is_empty() {
        return (home(), None);
    }
    match decode(fragment).map(Kept::new) {
        Ok(kept) => {
            let hides_draft = !kept.drafts.own() && kept.drafts.other().is_some();
            let text = "This is the program in the link. Your own draft is kept.".to_owned();
            let notice = Notice { text, offer: Some(Offer::Draft) };
            let notice = (hides_draft && kept.link.is(MODE, "")).then_some(notice);
            (kept, notice)
        }
        Err(error) => {
            let text = format!("The link did not open: {error}. What you see is not what it held.");
            (home(), Some(Notice { text, offer: None }))
        }
    }
}

impl App {
    fn change(&mut self, change: impl FnOnce(&mut Link)) {
        let mut kept = self.kept.borrow_mut();
        let was_lecturing = kept.link.lecturing();
        change(Rc::make_mut(&mut kept.link));
        if kept.link.lecturing() != was_lecturing {
            glue::set_full_screen(!was_lecturing);
            self.notice = None;
        }
        glue::replace_address_soon(&self.save);
    }

    fn load(&mut self, link: Link, text: String) {
        let before = self.kept.borrow().save();
        let undo = self.kept.replace(Kept::new(link)).link;
        // The address bar may call `save`, so nothing is borrowed by then.
        let after = self.kept.borrow().save();
        glue::push_address(&before, &after);
        self.notice = (!text.is_empty()).then_some(Notice { text, offer: Some(Offer::Undo(undo)) });
    }

    fn open_file(&mut self, name: &str, bytes: &[u8]) {
        match decode_text(bytes) {
            Ok(text) => {
                let mut link = Link::clone(&self.kept.borrow().link);
                (tabs::of(&link).open)(&mut link, with_plain_lines(&text));
                self.load(link, format!("Opened {name}."));
            }
            Err(error) => {
                self.notice =
                    Some(Notice { text: format!("{name} did not open: {error}."), offer: None });
            }
        }
    }

    fn notice(&self, store: &Store) -> Html {
        let Some(Notice { text, offer }) = &self.notice else { return Html::default() };
        let offer = offer.as_ref().map(|offer| match offer {
            Offer::Draft => button(
                "Bring back my draft",
                store.on(|store| store.send.emit(Action::RestoreDraft)),
            ),
            Offer::Undo(link) => {
                let link = link.clone();
                let undo = move |store: &Store| {
                    store.send.emit(Action::Load(Box::new(Link::clone(&link)), String::new()))
                };
                button("Undo", store.on(undo))
            }
        });
        let dismiss = store.on(|store| store.send.emit(Action::Notify(None)));
        html! {
            <section class="notice" aria-label="Notice">
                <p role="alert">{ sentence(text) }</p>
                { offer.unwrap_or_default() }
                { icon_button("close", "Dismiss", dismiss) }
            </section>
        }
    }
}

fn navigation(store: &Store) -> Option<Html> {
    let tab = |tab: &'static tabs::Tab| {
        let current = (tabs::of(&store.link).id == tab.id).then_some("page");
        let onclick = store.on(|store| {
            let mut link = Link::clone(&store.link);
            tab.id.clone_into(&mut link.tab);
            (tab.enter)(&mut link);
            store.send.emit(Action::Load(Box::new(link), String::new()));
        });
        html! { <button type="button" data-tab={tab.id} aria-current={current} {onclick}>{ tab.title }</button> }
    };
    (TABS.len() > 1).then(|| html! { <nav aria-label="Tabs">{ for TABS.iter().map(tab) }</nav> })
}

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let (kept, notice) = open(&glue::opening_fragment());
        glue::remember_program(&kept.link.program);
        let kept = Rc::new(RefCell::new(kept));
        let send = context.link().callback(|action| action);
        let (shared, files, addresses) = (kept.clone(), send.clone(), send.clone());
        let receive_file = Closure::new(move |name, bytes| files.emit(Action::Open(name, bytes)));
        let navigate = Closure::new(move |fragment| addresses.emit(Action::Navigate(fragment)));
        glue::on_file_drop(&receive_file);
        glue::on_navigate(&navigate);
        let save = Closure::new(move || shared.borrow().save());
        Self { kept, notice, dialog: None, send, save, receive_file, _navigate: navigate }
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        match action {
            Action::Change(change) => self.change(change),
            Action::Edit(edit) => {
                // Trying things in someone's slides is not one's own work.
                if !self.kept.borrow().link.is(MODE, EMBED) {
                    self.kept.borrow_mut().drafts.adopt();
                }
                self.change(edit);
            }
            Action::Load(link, text) => self.load(*link, text),
            Action::Navigate(fragment) => {
                self.kept.borrow().save();
                let (kept, notice) = open(&fragment);
                (*self.kept.borrow_mut(), self.notice, self.dialog) = (kept, notice, None);
            }
            Action::ChooseFile => glue::choose_file(&self.receive_file),
            Action::Open(name, bytes) => self.open_file(&name, &bytes),
            Action::RestoreDraft => {
                let draft = self.kept.borrow().drafts.other().cloned();
                if let Some(mut draft) = draft {
                    draft.set(MODE, self.kept.borrow().link.get(MODE).unwrap_or_default());
                    self.load(draft, "Your draft is back.".to_owned());
                }
            }
            Action::Notify(notice) => self.notice = notice,
            Action::Show(dialog) => self.dialog = dialog,
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let kept = self.kept.borrow();
        let store = Store {
            link: kept.link.clone(),
            has_draft: kept.drafts.other().is_some(),
            send: self.send.clone(),
        };
        let mode = [LECTURE, EMBED].into_iter().find(|mode| store.link.is(MODE, mode));
        glue::set_look(mode.unwrap_or_default(), store.link.scale());
        let dialog = self.dialog.as_ref().map(|Dialog { title, body }| {
            let onclose = self.send.reform(|()| Action::Show(None));
            html! { <Modal title={*title} {onclose}>{ body.clone() }</Modal> }
        });
        html! {
            <>
                <header class="masthead"><h1>{ "Lockstep" }</h1>{ navigation(&store) }</header>
                { self.notice(&store) }
                { (tabs::of(&store.link).view)(store.clone()) }
                { dialog.unwrap_or_default() }
            </>
        }
    }
}

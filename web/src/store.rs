//! What every view is given: the state, and the way to change it.

use lockstep_core::Link;
use std::rc::Rc;
use yew::prelude::*;

type Change = Box<dyn FnOnce(&mut Link)>;

pub enum Action {
    /// A move or a setting. It replaces the address.
    Change(Change),
    /// Typing. It also makes the state the user's draft.
    Edit(Change),
    /// Another state, and what to call it. Back and Undo return to the present one.
    Load(Box<Link>, String),
    /// The address changed under the page.
    Navigate(String),
    /// Asks for a file, which then arrives as `Open`.
    ChooseFile,
    /// A file's name and bytes.
    Open(String, Vec<u8>),
    RestoreDraft,
    /// Shows a message in the bar under the masthead, or takes the bar away.
    Notify(Option<Notice>),
    /// Shows a dialog, or closes it.
    Show(Option<Dialog>),
}

pub struct Notice {
    /// With `backticks` around code.
    pub text: String,
    pub offer: Option<Offer>,
}

pub enum Offer {
    Undo(Rc<Link>),
    Draft,
}

pub struct Dialog {
    pub title: &'static str,
    pub body: Html,
}

#[derive(Clone)]
pub struct Store {
    pub link: Rc<Link>,
    /// Whether there is a saved draft other than what is on screen.
    pub has_draft: bool,
    pub send: Callback<Action>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.link, &other.link) && self.has_draft == other.has_draft
    }
}

/// The properties of a tab.
#[derive(Properties, PartialEq)]
pub struct StoreProps {
    pub store: Store,
}

impl Store {
    pub fn change(&self, change: impl FnOnce(&mut Link) + 'static) {
        self.send.emit(Action::Change(Box::new(change)));
    }

    pub fn edit(&self, edit: impl FnOnce(&mut Link) + 'static) {
        self.send.emit(Action::Edit(Box::new(edit)));
    }

    pub fn show(&self, title: &'static str, body: Html) {
        self.send.emit(Action::Show(Some(Dialog { title, body })));
    }

    pub fn notify(&self, text: String) {
        self.send.emit(Action::Notify(Some(Notice { text, offer: None })));
    }

    /// A click handler that does something with the store.
    pub fn on(&self, act: impl Fn(&Store) + 'static) -> Callback<MouseEvent> {
        self.handler(Box::new(act))
    }

    /// A click handler that changes the state.
    pub fn changing(&self, change: impl Fn(&mut Link) + 'static) -> Callback<MouseEvent> {
        self.changer(Rc::new(change))
    }

    // These two are not generic, so the page holds one copy of each.
    fn handler(&self, act: Box<dyn Fn(&Store)>) -> Callback<MouseEvent> {
        let store = self.clone();
        Callback::from(move |_| act(&store))
    }

    fn changer(&self, change: Rc<dyn Fn(&mut Link)>) -> Callback<MouseEvent> {
        self.on(move |store| {
            let change = change.clone();
            store.change(move |link| change(link));
        })
    }
}

//! The browser, as `web/glue` presents it.

use wasm_bindgen::prelude::*;
use web_sys::js_sys::Function;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

#[wasm_bindgen(js_namespace = glue)]
extern "C" {
    pub fn crash(details: &str);
    #[wasm_bindgen(js_name = rememberProgram)]
    pub fn remember_program(text: &str);

    pub fn load(key: &str) -> Option<String>;
    pub fn store(key: &str, value: &str);

    #[wasm_bindgen(js_name = replaceAddressSoon)]
    pub fn replace_address_soon(fragment: &Closure<dyn Fn() -> String>);
    #[wasm_bindgen(js_name = pushAddress)]
    pub fn push_address(before: &str, after: &str);
    #[wasm_bindgen(js_name = openingFragment)]
    pub fn opening_fragment() -> String;
    #[wasm_bindgen(js_name = onNavigate)]
    pub fn on_navigate(listener: &Closure<dyn Fn(String)>);
    #[wasm_bindgen(js_name = baseAddress)]
    pub fn base_address() -> String;

    #[wasm_bindgen(js_name = chooseFile)]
    pub fn choose_file(receive: &FileReceiver);
    #[wasm_bindgen(js_name = onFileDrop)]
    pub fn on_file_drop(receive: &FileReceiver);
    #[wasm_bindgen(js_name = saveFile)]
    pub fn save_file(name: &str, text: &str);
    #[wasm_bindgen(js_name = copyText)]
    fn copy_text(text: &str, done: JsValue);
    #[wasm_bindgen(js_name = copyField)]
    pub fn copy_field(selector: &str);
    pub fn confirm(button: &Element, word: &str);
    #[wasm_bindgen(js_name = qrPath)]
    pub fn qr_path(text: &str) -> Option<String>;

    pub fn now() -> f64;
    #[wasm_bindgen(js_name = canHover)]
    pub fn can_hover() -> bool;
    #[wasm_bindgen(js_name = later)]
    fn schedule(task: JsValue, delay: u32);
    fn listen(kind: &str, listener: &Closure<dyn Fn(Event)>) -> Function;
    pub fn shortcut(event: &KeyboardEvent) -> Option<String>;
    #[wasm_bindgen(js_name = focusOn)]
    pub fn focus_on(selector: &str);
    #[wasm_bindgen(js_name = focusOnGap)]
    pub fn focus_on_gap(selector: &str);
    #[wasm_bindgen(js_name = scrollRows)]
    pub fn scroll_rows(pixels: i32);
    pub fn press(selector: &str);
    pub fn reveal(selector: &str);
    #[wasm_bindgen(js_name = centreTree)]
    pub fn centre_tree();
    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(on: bool);
    #[wasm_bindgen(js_name = setLook)]
    pub fn set_look(classes: &str, percent: usize);
    #[wasm_bindgen(js_name = markPointed)]
    pub fn mark_pointed(phrase: Option<String>, binder: Option<String>);
    #[wasm_bindgen(js_name = widthInEms)]
    pub fn width_in_ems(element: &web_sys::HtmlElement) -> usize;
    pub fn patch(host: &HtmlElement, markup: &str);
    #[wasm_bindgen(js_name = placeCard)]
    pub fn place_card(card: &HtmlElement, anchor: &Element);

    #[wasm_bindgen(js_name = setStyle)]
    pub fn set_style(element: &HtmlElement, style: &str);

    pub type Job;
    #[wasm_bindgen(constructor)]
    pub fn new(worker: &str, name: &str, request: &[u8], delay: u32, listener: &JobListener)
    -> Job;
    #[wasm_bindgen(method)]
    pub fn cancel(this: &Job, is_continued: bool);

    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(
        parent: &HtmlElement,
        label: &str,
        text: &str,
        on_input: &Closure<dyn Fn(String)>,
        on_point: &Closure<dyn Fn(Option<u32>, bool)>,
    ) -> Editor;
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);
    #[wasm_bindgen(method, js_name = setLanguage)]
    pub fn set_language(this: &Editor, comment: &str, words: &str);
    #[wasm_bindgen(method, js_name = setMarks)]
    pub fn set_marks(this: &Editor, table: &str, described_by: &str, invalid: bool);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);

    pub type Viewport;
    #[wasm_bindgen(constructor)]
    pub fn new(
        body: &HtmlElement,
        on_range: &Closure<dyn Fn(usize, usize)>,
        on_width: &Closure<dyn Fn(usize)>,
    ) -> Viewport;
    #[wasm_bindgen(method)]
    pub fn drawn(
        this: &Viewport,
        first: usize,
        end: usize,
        total: usize,
        reveal: Option<usize>,
        moving: bool,
    );
    #[wasm_bindgen(method, getter)]
    pub fn height(this: &Viewport) -> usize;
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Viewport);
}

/// Takes a job's status, and an answer if there is a new one.
pub type JobListener = Closure<dyn Fn(String, Option<Vec<u8>>)>;

/// Takes a file's name and its bytes.
pub type FileReceiver = Closure<dyn Fn(String, Vec<u8>)>;

/// Runs `task` after input and drawing have had their turn, or after `delay` milliseconds.
pub fn later(delay: u32, task: impl FnOnce() + 'static) {
    schedule(Closure::once_into_js(Box::new(task) as Box<dyn FnOnce()>), delay);
}

/// Puts `text` on the clipboard, and tells `done` whether the browser allowed it.
pub fn copy(text: &str, done: impl FnOnce(bool) + 'static) {
    copy_text(text, Closure::once_into_js(Box::new(done) as Box<dyn FnOnce(bool)>));
}

/// Listens on the window until it is dropped.
pub struct Listener {
    stop: Function,
    _listener: Closure<dyn Fn(Event)>,
}

impl Listener {
    pub fn new(kind: &str, callback: yew::Callback<Event>) -> Self {
        let listener = Closure::new(move |event| callback.emit(event));
        Self { stop: listen(kind, &listener), _listener: listener }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let _ = self.stop.call0(&JsValue::NULL);
    }
}

/// In pixels.
pub fn window_width() -> usize {
    let width = web_sys::window().and_then(|window| window.inner_width().ok()?.as_f64());
    width.map_or(1024, |width| width as usize)
}

/// The nearest element around an event's target that matches `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// The value of the field that an event came from.
pub fn field_value(event: &Event) -> String {
    let value = event
        .target()
        .and_then(|field| web_sys::js_sys::Reflect::get(&field, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

#[wasm_bindgen]
extern "C" {
    pub fn print();
}

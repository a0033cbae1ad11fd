//! Writes HTML with as few elements as will do, since the browser's time for a step goes with their number.

/// The element that gives text its face, such as `code` or `i`.
pub type Face = Option<&'static str>;

/// A real space keeps the words apart when a formula is copied or read aloud.
pub const LINE_BREAK: &str = " <br>";

/// Of deeply nested phrases, only this many go on past a line break.
const DEEPEST: usize = 6;

/// The default is no element at all.
#[derive(Default)]
pub struct Element {
    name: &'static str,
    attributes: String,
    /// The face of the text inside it.
    face: Face,
    /// It is there only for its face, so it closes as soon as another is needed.
    only_face: bool,
}

impl Element {
    /// `attributes` is markup.
    pub fn new(name: &'static str, attributes: &str) -> Self {
        Self { name, attributes: format!(" {attributes}"), ..Self::default() }
    }

    pub fn span(attributes: &str) -> Self {
        Self::new("span", attributes)
    }

    fn start(&self, text: &mut String) {
        if !self.name.is_empty() {
            text.extend(["<", self.name, &self.attributes, ">"]);
        }
    }

    fn end(&self, text: &mut String) {
        if !self.name.is_empty() {
            text.extend(["</", self.name, ">"]);
        }
    }
}

#[derive(Default)]
pub struct Markup {
    text: String,
    open: Vec<Element>,
}

impl Markup {
    pub fn write(&mut self, face: Face, text: &str) {
        self.set_face(face);
        push_escaped(&mut self.text, text);
    }

    pub fn open(&mut self, mut element: Element) {
        element.face = element.face.or(self.face());
        element.start(&mut self.text);
        self.open.push(element);
    }

    /// Opens an element whose text all has `face`, if that is one. A run of commands then shares
    /// one `code`, and a name is its own `i`.
    pub fn open_in(&mut self, face: Face, mut element: Element) {
        if face == Some("i") && self.face() != face && element.name == "span" {
            self.set_face(None);
            (element.name, element.face) = ("i", face);
        } else {
            self.set_face(face);
        }
        self.open(element);
    }

    pub fn close(&mut self) {
        self.leave_face();
        self.pop();
    }

    /// Ends the line, which is the second of the open elements, and goes on in `line`.
    pub fn break_line(&mut self, line: Element) {
        let mut inner = self.open.split_off(self.open.len().min(2));
        inner.iter().rev().for_each(|element| element.end(&mut self.text));
        self.pop();
        self.text.push_str(LINE_BREAK);
        self.open(line);
        let outer = inner.len().saturating_sub(DEEPEST);
        inner
            .iter_mut()
            .take(outer)
            .filter(|element| element.name == "span")
            .for_each(|span| span.name = "");
        inner.iter().for_each(|element| element.start(&mut self.text));
        self.open.append(&mut inner);
    }

    pub fn finish(mut self) -> String {
        while !self.open.is_empty() {
            self.pop();
        }
        self.text
    }

    fn face(&self) -> Face {
        self.open.last()?.face
    }

    fn set_face(&mut self, face: Face) {
        if self.face() != face {
            self.leave_face();
            if let Some(name) = face.filter(|_| self.face() != face) {
                self.open(Element { name, face, only_face: true, ..Element::default() });
            }
        }
    }

    fn leave_face(&mut self) {
        if self.open.last().is_some_and(|element| element.only_face) {
            self.pop();
        }
    }

    fn pop(&mut self) {
        if let Some(element) = self.open.pop() {
            element.end(&mut self.text);
        }
    }
}

fn push_escaped(markup: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '<' => markup.push_str("&lt;"),
            '>' => markup.push_str("&gt;"),
            '&' => markup.push_str("&amp;"),
            '"' => markup.push_str("&quot;"),
            _ => markup.push(character),
        }
    }
}

pub fn escape(text: &str) -> String {
    let mut markup = String::new();
    push_escaped(&mut markup, text);
    markup
}

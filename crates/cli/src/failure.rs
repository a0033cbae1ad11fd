//! Why a command could not do its work.

use std::io;

use lockstep_core::Diagnostic;

use crate::messages::{self, Severity};
use crate::source::Text;
use crate::status::Status;

pub enum Failure {
    /// The call or its input is wrong. This is the message, ready for standard error.
    Refused(String),
    Output(io::Error),
}

impl Failure {
    pub fn new(message: &str, help: Option<&str>) -> Self {
        Self::Refused(messages::plain(Severity::Error, message, help))
    }

    /// A diagnostic, shown at its place in the text that it is about.
    pub fn about(diagnostic: &Diagnostic, text: &Text) -> Self {
        Self::Refused(messages::placed(Severity::Error, diagnostic, text))
    }

    pub fn report(self) -> Status {
        match self {
            // The reader, such as `head`, has all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Yes,
            Self::Output(error) => {
                Self::new(&format!("cannot write the output: {error}"), None).report()
            }
            Self::Refused(message) => {
                messages::print(&message);
                Status::Refused
            }
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(&diagnostic.message, diagnostic.help.as_deref())
    }
}

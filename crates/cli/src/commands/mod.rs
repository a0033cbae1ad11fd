//! The subcommands, one to a file.

mod check;
mod completions;
mod definition;
mod derive;
mod equiv;
mod exercise;
mod graph;
mod hoare;
mod link;
mod mark;
mod meaning;
mod prove;
mod run;
mod show;
mod steps;
mod translate;
mod verify;

use crate::failure::Failure;
use crate::status::Status;

/// Each one's help is on its own type.
#[derive(clap::Subcommand)]
pub enum Command {
    Show(show::Show),
    Run(run::Run),
    Steps(steps::Steps),
    Prove(prove::Prove),
    Derive(derive::Derive),
    Graph(graph::Graph),
    Link(link::Link),
    Meaning(meaning::Meaning),
    Equiv(equiv::Equiv),
    Hoare(hoare::Hoare),
    Translate(translate::Translate),
    Definition(definition::Definition),
    Check(check::Check),
    Verify(verify::Verify),
    Exercise(exercise::Exercise),
    Mark(mark::Mark),
    Completions(completions::Completions),
}

impl Command {
    pub fn execute(&self) -> Result<Status, Failure> {
        match self {
            Self::Show(command) => command.execute(),
            Self::Run(command) => command.execute(),
            Self::Steps(command) => command.execute(),
            Self::Prove(command) => command.execute(),
            Self::Derive(command) => command.execute(),
            Self::Graph(command) => command.execute(),
            Self::Link(command) => command.execute(),
            Self::Meaning(command) => command.execute(),
            Self::Equiv(command) => command.execute(),
            Self::Hoare(command) => command.execute(),
            Self::Translate(command) => command.execute(),
            Self::Definition(command) => command.execute(),
            Self::Check(command) => command.execute(),
            Self::Verify(command) => command.execute(),
            Self::Exercise(command) => command.execute(),
            Self::Mark(command) => command.execute(),
            Self::Completions(command) => command.execute(),
        }
    }
}

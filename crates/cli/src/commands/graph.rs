use clap::ValueEnum;
use lockstep_core::GraphReport;

use crate::failure::Failure;
use crate::output;
use crate::request::ProgramArgs;
use crate::status::Status;

/// Print every configuration that the program can reach
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lockstep graph --lang lambda --semantics any-order -e '(\\x. x x) ((\\y. y) z)'
  lockstep graph race.txt --definition parallel.den --format dot | dot -Tpdf > race.pdf
  lockstep graph term.lambda --semantics any-order --format svg > graph.svg")]
pub struct Graph {
    #[command(flatten)]
    program: ProgramArgs,

    /// The most configurations
    #[arg(long, value_name = "N", default_value_t = lockstep_core::Graph::DEFAULT_MAX_NODES)]
    max_nodes: usize,

    /// Leave nothing out of long configurations
    #[arg(long)]
    whole: bool,

    /// dot is for Graphviz
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// The width of text
    #[arg(long, value_name = "N", default_value_t = 120)]
    width: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

impl Graph {
    pub fn execute(&self) -> Result<Status, Failure> {
        let request = self.program.request()?;
        let graph = lockstep_core::Graph::new(&request.program()?, self.max_nodes)
            .map_err(|e| request.failure(&e))?;
        let mut view = request.link.view;
        view.whole |= self.whole;
        match if self.json { Format::Json } else { self.format } {
            Format::Text => output::print(&graph.text(view, self.width))?,
            Format::Json => output::print_json(&GraphReport::new(&graph, view))?,
            Format::Dot => output::print(&graph.dot(view))?,
            Format::Svg => output::print(&graph.svg(view))?,
        }
        Ok(if graph.reason().is_none() { Status::Yes } else { Status::NoResult })
    }
}

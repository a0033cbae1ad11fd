//! Every budget in one place. Work that runs out of one stops and says so; none can make a result wrong.

/// The limits on sizes and on work, by the job that they bound.
pub struct Limits;

/// What the manual promises.
impl Limits {
    /// The most levels in a phrase.
    pub const NESTING: usize = 1_000;
    /// The most digits in an integer.
    pub const DIGITS: usize = 100_000;
    /// The most atoms and lists in one configuration. A long numeral counts once for every 64 bytes.
    pub const CONFIGURATION_SIZE: u64 = 2_000_000;
    /// The most cases that a run with named arguments splits into.
    pub const RUN_CASES: usize = 32;
}

/// Reading by a user's grammar.
impl Limits {
    /// The items that the parser may make for any text.
    pub const PARSING_WORK: usize = 1_000_000;
    /// What each byte adds to that. An ordinary program needs about three.
    pub const PARSING_WORK_PER_BYTE: usize = 12;
    /// The most readings of one stretch of text that are compared, in case they differ only in spelling.
    pub const READINGS: usize = 32;
    /// The most places that are tried as the end of an argument.
    pub const ARGUMENT_CUTS: usize = 64;
    /// The most parts, and levels, in one form.
    pub const FORM_PARTS: usize = 30;
    /// The longest chain of sugar that is defined by other sugar.
    pub const SUGAR_LAYERS: usize = 12;
}

/// Reading a definition.
impl Limits {
    /// The most faults that are reported of one file.
    pub const REPORTED_FAULTS: usize = 50;
    /// How many patterns are tried for one function before its clauses are taken on trust.
    pub const COVERAGE_PATTERNS: usize = 2_000;
    /// How many clauses are tried in all while following fixed phrases.
    pub const COMPOSITION_CLAUSES: usize = 200_000;
    /// Type inference can take exponential time, and a definition may come from anyone.
    pub const TYPING_FUEL: u32 = 20_000;
    /// What each node of a term adds to that.
    pub const TYPING_FUEL_PER_NODE: u32 = 100;
}

/// Rules and traces.
impl Limits {
    /// The most rules tried for one transition.
    pub const TRANSITION_ATTEMPTS: u64 = 200_000;
    /// The same in format 2, where one transition may walk a long program.
    pub const TRANSITION_SEARCH: u64 = 4_000_000;
    /// What each way of searching for a derivation gets before either gets the whole budget.
    pub const FIRST_SEARCH: u64 = 300_000;
    /// The rules that the quick search may try for each step of the budget.
    pub const MATCHING_PER_STEP: u64 = 64;
    /// The same for the complete search, which keeps all that it finds: about 300 MB by default.
    pub const SEARCH_PER_STEP: u64 = 24;
    /// For filling in the unknowns of a tree that is to be shown.
    pub const SHOWING_WORK: u64 = 5_000_000;
    /// The most negated premises being decided one within another.
    pub const NESTED_NEGATIONS: usize = 50;
    /// The most transitions that are listed for one configuration.
    pub const OFFERED_TRANSITIONS: usize = 1_000;
    /// For listing the transitions of all the rows of one run.
    pub const OFFERS_WORK: u64 = 5_000_000;
    /// A tree with more judgments may have parts of them left out.
    pub const WHOLE_TREE: u64 = 5_000;
    /// The most configurations in a reduction graph, unless the user sets another number.
    pub const GRAPH_NODES: usize = 1_000;
    /// For all the transitions of a graph, for each configuration that it may have.
    pub const GRAPH_WORK_PER_NODE: u64 = 10_000;
    /// How far each case of a run is followed in search of a split.
    pub const CASE_STEPS: usize = 2_000;
}

/// The evaluator.
impl Limits {
    /// The most cells, and stack frames, that may be in use at once: about 200 MB.
    pub const LIVE_CELLS: usize = 12_000_000;
    /// For the meaning of a phrase that an SOS gives as its answer.
    pub const ANSWER_EVALUATION: u64 = 100_000;
    /// How many ways into the domain of answers are looked at.
    pub const ANSWER_SUMMANDS: usize = 200;
    /// For a side condition that calls a function of the definition.
    pub const SIDE_CONDITION_EVALUATION: u64 = 20_000_000;
    /// The most parts of a value that are read back.
    pub const VALUE_SIZE: usize = 1_000_000;
    /// For each transition of a run that ended. The chapter's definitions need under 200.
    pub const EVALUATION_PER_STEP: u64 = 5_000;
    /// The same for a run that did not end, where a loop is expected.
    pub const EVALUATION_PER_ENDLESS_STEP: u64 = 20;
    /// The same for a run that has no trace to go by.
    pub const EVALUATION_PER_UNSEEN_STEP: u64 = 250;
}

/// The proof lines of rows, in the rewriter's moves through a term.
impl Limits {
    /// For one row.
    pub const ROW_FUEL: u64 = 400_000;
    /// The evaluator's budget for telling apart two terms that the rewriter could not connect.
    pub const ROW_EVALUATION: u64 = 2_000_000;
    /// For each step of the budget, in a definition without an SOS.
    pub const UNFOLDING_FUEL_PER_STEP: u64 = 100;
    /// The most parts of a line, and of its phrases, in which what repeats is named.
    pub const NAMED_LINE_SIZE: usize = 1_200;
    /// The most levels in such a line.
    pub const NAMED_LINE_DEPTH: usize = 60;
    /// Up to this row, names last from row to row. To choose them takes all the rows before.
    pub const NAMED_ROWS: usize = 400;
    /// Later rows use the names of this many first rows, and otherwise their own.
    pub const NAMED_OPENING_ROWS: usize = 24;
    /// A deeper term is past a browser's stack.
    pub const TERM_DEPTH: usize = 3_200;
    /// The same for a term of format 2, which is rewritten by recursion.
    pub const REWRITING_DEPTH: usize = 250;
    /// How many steps the meanings of two configurations of format 2 are run, where nothing shorter joins them.
    pub const ROW_RUN_STEPS: usize = 1_500;
    /// A larger term is past reading.
    pub const TERM_SIZE: usize = 3_000_000;
}

/// Finding proofs and counterexamples.
impl Limits {
    /// For all the lemmas of a definition.
    pub const LEMMAS_FUEL: u64 = 200_000;
    /// The integer solver's budget for telling which way a test goes.
    pub const SOLVER_TEST_FUEL: u64 = 1_200;
    /// Its budget for a harder look at the end of a case.
    pub const SOLVER_CASE_FUEL: u64 = 25_000;
    /// A larger term is not given to the solver.
    pub const ARITHMETIC_SIZE: usize = 6_000;
    /// Nor is a deeper one.
    pub const ARITHMETIC_DEPTH: usize = 400;
    /// The most operands in a truth table.
    pub const TRUTH_TABLE_OPERANDS: usize = 10;
    /// How many forms are tried to show that some arm of a `matching` always fits.
    pub const MATCHING_FORMS: usize = 500;
    /// For a whole proof by cases.
    pub const COMPARISON_FUEL: u64 = 1_500_000;
    /// For one side of one case.
    pub const CASE_SIDE_FUEL: u64 = 100_000;
    /// The most splits on the way to one case.
    pub const PROOF_SPLITS: usize = 100;
    /// For one of a language's cited equalities.
    pub const EQUALITY_FUEL: u64 = 200_000;
    /// For one instance of an SOS rule.
    pub const RULE_INSTANCE_FUEL: u64 = 30_000;
    /// The transitions of a run on a guessed input.
    pub const GUESSED_INPUT_STEPS: u64 = 3_000;
    /// The same on an input that was solved for.
    pub const SOLVED_INPUT_STEPS: u64 = 200_000;
    /// How many programs are tried at random, where a proof has failed.
    pub const RANDOM_TRIALS: usize = 3_000;
    /// The transitions of each.
    pub const RANDOM_TRIAL_STEPS: u64 = 300;
    /// How many runs go into making a counterexample small.
    pub const SHRINKING_RUNS: usize = 1_500;
    /// The most arguments, or values on a stack, that are made up.
    pub const MADE_UP_INPUTS: usize = 2_000;
}

/// Laws, triples and iterates in format 2.
impl Limits {
    /// For one way of trying to prove a law.
    pub const LAW_ATTEMPT_FUEL: u64 = 150_000;
    /// How many of the cases that were not closed are kept, to be tried as counterexamples.
    pub const LAW_CASES_KEPT: usize = 12;
    /// The evaluator's steps for the counterexamples that are tried before a proof.
    pub const LAW_FIRST_SEARCH: u64 = 200_000;
    /// The same for those that are tried after.
    pub const LAW_LAST_SEARCH: u64 = 20_000_000;
    /// For one run of an instance of a law with metavariables.
    pub const LAW_SHORT_RUN: u64 = 3_000;
    /// For one run of a law without.
    pub const LAW_LONG_RUN: u64 = 2_000_000;
    /// What starting a run costs, in the same steps.
    pub const LAW_RUN_SETUP: u64 = 400;
    /// For the normal form of a λ-term, in nodes visited.
    pub const CONVERSION_FUEL: u64 = 5_000_000;
    /// For the proof of one loop of a Hoare triple.
    pub const TRIPLE_FUEL: u64 = 1_500_000;
    /// How many stores are tried against a triple.
    pub const TRIPLE_STORES: usize = 3_000;
    /// The most loops of a program whose iterates are shown.
    pub const ITERATED_LOOPS: usize = 8;
    /// The most iterates that are shown.
    pub const ITERATES: usize = 30;
    /// The last iterate that is tried for the answer of a run.
    pub const ITERATE_OF_RUN: usize = 256;
}

/// Closed forms.
impl Limits {
    /// For one closed form.
    pub const CLOSED_FORM_FUEL: u64 = 1_000_000;
    /// Little enough to spend on every keystroke.
    pub const BRIEF_CLOSED_FORM_FUEL: u64 = 6_000;
    /// The transitions for one entry of the graph of a stack transform.
    pub const GRAPH_ENTRY_STEPS: u64 = 10_000;
    /// A meaning with more cases is no longer a form that anyone could read.
    pub const CLOSED_FORM_CASES: usize = 150;
    /// The most splits on the way to one of them.
    pub const CLOSED_FORM_SPLITS: usize = 40;
}

/// Checking a definition.
impl Limits {
    /// After this many attempts in a row without a new program, the grammar is taken to have no more.
    pub const CHECK_MISSES: u64 = 3_000;
    /// The work allowed for each program on average, so that a definition that is slow on all of them still ends.
    pub const CHECK_WORK_PER_PROGRAM: u64 = 7_000;
    /// Any further rules are only tested.
    pub const CHECK_PROOFS: usize = 100;
    /// The most integers that are drawn from a definition's text.
    pub const NAMED_INTEGERS: usize = 64;
    /// For making a counterexample small, in plain transitions.
    pub const SHRINKING_WORK: u64 = 5_000_000;
    /// The transitions that any program gets, besides a few for each of its parts.
    pub const TRIAL_STEPS: u64 = 150;
    /// The further ones for each round that a loop is meant to make.
    pub const TRIAL_STEPS_PER_ROUND: u64 = 16;
    /// The most rounds that a loop is waited for.
    pub const TRIAL_ROUNDS: u64 = 12_000;
    /// The further transitions that a program gets if its meaning has a value.
    pub const TRIAL_GENEROUS_STEPS: usize = 10_000;
    /// The evaluator's first budget, for each transition.
    pub const TRIAL_EVALUATION_PER_STEP: u64 = 600;
    /// Its second, if the SOS has a result.
    pub const TRIAL_EVALUATION: u64 = 1_000_000;
}

/// Testing claims. Work counts about one for each rule that a search tries.
impl Limits {
    /// The work allowed for each case on average.
    pub const CLAIM_WORK_PER_CASE: u64 = 1_500;
    /// For deriving the premises of one case, and again for its conclusion.
    pub const CLAIM_SEARCH: u64 = 30_000;
    /// The steps of each run of one program, and the evaluator's budget for each.
    pub const CLAIM_STEPS: u64 = 120;
    pub const CLAIM_EVALUATION_PER_STEP: u64 = 250;
    /// How many times as much a case gets before it is called undecided.
    pub const CLAIM_GENEROSITY: u64 = 200;
    /// For making a counterexample small.
    pub const CLAIM_SHRINKING: u64 = 1_500_000;
    /// The rules that are tried, and the work that is done, in making up one derivation.
    pub const GENERATION_ATTEMPTS: u64 = 150;
    pub const GENERATION_WORK: u64 = 100_000;
    /// The smallest cases come before any at random.
    pub const FIRST_CASES_IN_ORDER: usize = 100;
    /// Phrases are enumerated up to this size, and about this many of each size.
    pub const ENUMERATED_SIZE: usize = 14;
    pub const ENUMERATED_PHRASES: usize = 5_000;
}

/// Practice.
impl Limits {
    /// For finding the lines that may come next.
    pub const PREDICTION_FUEL: u64 = 40_000;
    /// The most lines in a hand-in that is marked with a class's.
    pub const HAND_IN_LINES: usize = 5_000;
    /// For following one misconception.
    pub const MISCONCEPTION_FUEL: u64 = 2_000;
    /// For trying one rule on one line of a written derivation.
    pub const VERIFY_INFERENCE: u64 = 5_000;
    /// What each item of the line and its premises adds to that.
    pub const VERIFY_INFERENCE_PER_ITEM: u64 = 50;
    /// About how many transitions are tried in search of the steps that one line of a chain leaves out.
    pub const VERIFY_LEAP: usize = 2_000;
    /// The same for a whole chain.
    pub const VERIFY_LEAPS: usize = 20_000;
    /// The budget of the search behind a hint, in steps.
    pub const HINT_STEPS: u64 = 20_000;
    /// How many book steps are taken from a written line in the usual order.
    pub const VERIFY_BOOK_STEPS: usize = 600;
    /// The rewriter's budget for them.
    pub const VERIFY_FUEL: u64 = 40_000;
    /// The work allowed for reaching one term from another in any order.
    pub const VERIFY_REACH: u64 = 20_000;
    /// How many lines of one proof get that slower search.
    pub const VERIFY_SEARCHES: u32 = 500;
    /// For showing one written line equal to the next by cases.
    pub const VERIFY_CASES_FUEL: u64 = 200_000;
    /// How many ways of using equalities such as (4.2) are tried on each of the two.
    pub const VERIFY_EQUALITY_USES: usize = 24;
    /// The most parts of a written line once its named functions are applied.
    pub const VERIFY_NAMED_SIZE: usize = 200_000;
    /// The most levels in such a line.
    pub const VERIFY_NAMED_DEPTH: usize = 400;
    /// The evaluator's budget for one line.
    pub const VERIFY_EVALUATION: u64 = 300_000;
}

/// The term model.
impl Limits {
    /// For all the contexts that are tried on two phrases, in transitions.
    pub const CONTEXTS_WORK: u64 = 2_500_000;
    /// For the first run of a phrase.
    pub const FIRST_CONTEXT_STEPS: u64 = 400_000;
    /// For each later one.
    pub const LATER_CONTEXT_STEPS: u64 = 8_000;
    /// For proving an assignment elimination, in nodes visited or made.
    pub const ELIMINATION_WORK: u64 = 6_000_000;
    /// For each side of a comparison.
    pub const TERM_COMPARISON_WORK: u64 = 1_000_000;
    /// For simplifying a term.
    pub const SIMPLIFICATION_WORK: u64 = 300_000;
    /// The most passes that rewriting makes over a term.
    pub const TERM_PASSES: usize = 200;
    /// The most laws at one place in a pass, so that a part that reduces for ever does not starve the others.
    pub const LAWS_AT_ONE_PLACE: usize = 12;
    /// The most contexts that are tried on two phrases.
    pub const CONTEXTS: usize = 600;
    /// How many more are tried for a plainer one, once there is a counterexample.
    pub const CONTEXTS_TO_IMPROVE: usize = 80;
    /// What a run may spend on long integers, for each transition of its budget.
    pub const TERM_WORK_PER_STEP: u64 = 8;
    /// How many transitions "step over" looks ahead for the end of a phrase.
    pub const STEP_OVER: usize = 200_000;
    /// The deepest type that can be written.
    pub const TERM_TYPE_DEPTH: usize = 200;
    /// More parts of types than any term within the size limit needs, unless it repeats a huge `spread`.
    pub const TERM_TYPE_CELLS: usize = 1 << 23;
    /// The most bytes, or nodes, in a line of a written proof.
    pub const WRITTEN_TERM_SIZE: usize = 100_000;
    /// For all the searches of one written proof, in transitions.
    pub const WRITTEN_PROOF_WORK: u64 = 20_000_000;
    /// How far a written state is run.
    pub const WRITTEN_STATE_STEPS: u64 = 100_000;
    /// The most transitions from one written state to the next. More make a leap.
    pub const TRANSITIONS_IN_A_STEP: u64 = 30;
    /// How far a leap is followed, unless both states come to an end.
    pub const TRANSITIONS_IN_A_LEAP: usize = 2_000;
    /// The most store laws from one written term to the next. More make a leap.
    pub const STORE_LAWS_IN_A_STEP: usize = 3;
    /// How much of a proof of release 0.1 is made again for comparing with a stored one.
    pub const RELEASED_PROOF_BYTES: usize = 2 << 20;
}

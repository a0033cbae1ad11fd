//! The denotational answer: a definition evaluated on a call-by-need machine.

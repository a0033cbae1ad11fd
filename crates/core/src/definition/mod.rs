//! Definition files: a grammar, domains, helper functions, valuation clauses, lemmas and SOS rules.

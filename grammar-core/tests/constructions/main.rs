//! The LR constructions and the conflict reports, held against plain definitions.

mod automata;
mod chains;
mod corpus;
mod earley;
mod examples;
mod random;
mod remedies;
mod reports;
mod support;
mod textbook;

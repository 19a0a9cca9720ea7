//! The LR constructions and the conflict reports, held against plain definitions.

mod automata;
mod earley;
mod random;
mod support;
mod textbook;

//! Grammars on which kinds of parser once differed.

//! Remedies that conflict reports offer, pasted in.

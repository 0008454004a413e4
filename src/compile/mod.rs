//! The stages joined up: search, then verify every plan.

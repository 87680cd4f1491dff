//! The integration tests, one module for each topic.

#[path = "../support/mod.rs"]
pub mod support;

mod answer_styles;
mod bounds;
#[cfg(feature = "cadical")]
mod builder;
mod choices;
mod commands;
mod corners;
mod counts;
mod cspuz;
mod cut_short;
mod decode;
mod encodings;
mod encodings_random;
mod errors;
mod explain;
mod facts;
mod failed_translation;
mod far_facts;
mod flatzinc;
mod given_values;
mod globals;
mod ground;
mod language;
mod lexicographic;
mod library;
mod manual;
mod marks;
mod mip;
mod opb;
mod output_faults;
mod own_rules;
mod presolve;
mod random;
mod released_files;
mod saved_files;
mod search;
mod solve;
mod solver_faults;
mod typed_files;
mod wide;
mod xcsp2;
mod xcsp3_conditions;
mod xcsp3_forms;
mod xcsp3_instances;
mod xcsp3_meta;
mod xcsp3_objectives;
mod xcsp3_structures;
mod xcsp_errors;

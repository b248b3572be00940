//! The end-to-end tests, as one binary so that they link once.

mod allocators;
mod api;
mod classes;
mod commands;
mod conventions;
mod counters;
mod diagnostics;
mod documents;
mod exercises;
mod external;
mod formats;
mod generator;
mod grading;
mod habits;
mod kernels;
mod lecture;
mod limits;
mod machine_views;
mod native;
mod programs;
mod random;
mod recordings;
mod server;
mod support;
mod whole_program;
mod world;

//! The command line, tried as its users call it. One test program, since each takes long to link.

mod cases;
mod commands;
mod courses;
mod definitions;
mod documents;
mod files;
mod limits;
mod messages;
mod practice;
mod reasoning;
mod support;

mod commands;
mod cycles;
mod files;
mod history;
mod properties;
mod robustness;
mod sessions;
mod warnings;

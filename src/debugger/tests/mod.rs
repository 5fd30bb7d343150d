mod bookmarks;
mod causes;
mod commands;
mod cycles;
mod editing;
mod expected;
mod files;
mod history;
mod logs;
mod names;
mod properties;
mod robustness;
mod rows;
mod sessions;
mod tags;
mod tiers;
mod warnings;

const WANTED: super::Wanted = super::Wanted { heat: true, change_log: None, logs_at: None };

//! The `fzn-neotame` command.

mod heap;

fn main() {
    neotame::Command::FznNeotame.run()
}

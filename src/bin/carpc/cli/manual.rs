//! `carpc man`: one page, since there is nowhere to install a page for each subcommand.

use std::io::{self, Write};

use clap_mangen::Man;

pub fn write(mut command: clap::Command, out: &mut impl Write) -> io::Result<()> {
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    writeln!(out, ".SH COMMANDS")?;

    for subcommand in command.get_subcommands().filter(|one| one.get_name() != "help") {
        let page = Man::new(subcommand.clone());
        let mut roff = Vec::new();
        page.render_description_section(&mut roff)?;
        page.render_synopsis_section(&mut roff)?;
        page.render_options_section(&mut roff)?;
        writeln!(out, ".SS {}", subcommand.get_name())?;
        for line in String::from_utf8_lossy(&roff).lines() {
            writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
    }

    let mut roff = Vec::new();
    page.render_extra_section(&mut roff)?;
    let examples = String::from_utf8_lossy(&roff).replace(".SH EXTRA", ".SH EXAMPLES\n.nf");
    out.write_all(examples.replace("Examples:\n", "").as_bytes())
}

//! STL, binary and text: bare triangles, with no unit.

use memchr::memmem;

use super::fault::Fault;
use super::format::without_mark;
use super::limit::Limit;
use super::scene::{PLAIN, Place, Scene};
use super::space::Transform;
use super::surface::Soup;
use super::text::{self, numbers};

const HEADER: usize = 84;
const RECORD: usize = 50;

pub fn read(bytes: &[u8]) -> Result<Scene, Fault> {
    let stated = bytes
        .get(HEADER - 4..)
        .and_then(<[u8]>::first_chunk)
        .map(|count| u32::from_le_bytes(*count) as usize);
    let fits = stated.is_some_and(|count| count.checked_mul(RECORD) == Some(bytes.len() - HEADER));

    // The header of a binary file may start with "solid" too.
    let start = without_mark(bytes).trim_ascii_start();
    let says_solid = start.get(..5).is_some_and(|word| word.eq_ignore_ascii_case(b"solid"));
    let is_text = !bytes.iter().take(4 * HEADER).any(|&byte| byte == 0);

    let solids = match stated {
        _ if !fits && is_text && says_solid => from_text(bytes)?,
        _ if !fits && is_text => {
            return Err(Fault::damaged("it is text that does not start with `solid`"));
        }
        Some(count) => vec![(String::new(), from_binary(&bytes[HEADER..], count)?)],
        None => return Err(Fault::cut_short()),
    };

    // The name of a file's only solid is that of the file or of the program.
    let has_names = solids.len() > 1;
    let mut scene = Scene::new(None, None);
    for (name, soup) in solids {
        let place =
            scene.enter(Place::TOP, if has_names { &name } else { "" }, &Transform::SAME)?;
        let shape = scene.store(soup.into())?;
        scene.put(place, shape, PLAIN)?;
    }
    Ok(scene)
}

fn from_binary(bytes: &[u8], stated: usize) -> Result<Soup, Fault> {
    let (records, _) = bytes.as_chunks::<RECORD>();
    if stated > records.len() {
        let found = records.len();
        return Err(Fault::damaged(format!(
            "it is cut short, with {found} of its {stated} triangles"
        )));
    }
    // Some programs leave the count at zero, and some pad the file.
    let is_padding = |record: &[u8; RECORD]| record.iter().all(|&byte| byte == record[0]);
    let records =
        if records[stated..].iter().all(is_padding) { &records[..stated] } else { records };
    Limit::Triangles.check(records.len())?;

    let mut soup = Soup::default();
    for record in records {
        let (words, _) = record.as_chunks::<4>();
        let corner =
            |first: usize| [0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(words[first + axis])));
        soup.push([3, 6, 9].map(corner), PLAIN);
    }
    Ok(soup)
}

fn from_text(bytes: &[u8]) -> Result<Vec<(String, Soup)>, Fault> {
    Limit::Triangles.check(memmem::find_iter(bytes, b"endfacet").count())?;

    let mut solids = Vec::new();
    let (mut name, mut soup, mut corners) = (None, Soup::default(), Vec::new());
    for (line, keyword, rest) in text::statements(&text::decoded(bytes)) {
        let is = |word: &str| keyword.eq_ignore_ascii_case(word);
        let bad = |what: &str| Fault::damaged(format!("line {line} {what}"));

        if is("vertex") {
            corners.push(numbers(rest).ok_or_else(|| bad("does not give three numbers"))?);
        } else if is("endfacet") {
            let triangle =
                corners[..].try_into().map_err(|_| bad("ends a facet that is no triangle"))?;
            soup.push(triangle, PLAIN);
            corners.clear();
        } else if is("solid") {
            name = Some(rest.to_owned());
        } else if is("endsolid") || (is("end") && rest.starts_with("solid")) {
            solids.push((name.take().unwrap_or_default(), std::mem::take(&mut soup)));
            Limit::Instances.check(solids.len())?;
        }
    }

    if solids.is_empty() || name.is_some() || !soup.facets.is_empty() {
        Err(Fault::cut_short())
    } else {
        Ok(solids)
    }
}

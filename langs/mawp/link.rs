//! Links to the author's web interpreter: `…/MAWP/v1.1/?code=…&input=…`.

use super::dialect::{self, Dialect};
use crate::diagnostic::wording::quoted;
use crate::{Link, OptionError, Options, Source};

pub(super) fn open(link: &str) -> Option<Result<Link, OptionError>> {
    let (address, query) = link.trim().split_once('?')?;
    let mut segments =
        address.split('/').skip_while(|segment| !segment.eq_ignore_ascii_case("mawp"));
    segments.next()?;
    let version = segments.find_map(|segment| segment.strip_prefix(['v', 'V']));
    Some(unpack(version, query.split('#').next().unwrap_or(query)))
}

fn unpack(version: Option<&str>, query: &str) -> Result<Link, OptionError> {
    let parameter = |wanted: &str| {
        // A link copied from a page's HTML has `&amp;` between its parameters.
        let mut pairs = form_urlencoded::parse(query.as_bytes());
        pairs
            .find(|(name, _)| name.trim_start_matches("amp;") == wanted)
            .map(|(_, value)| value.into_owned())
    };
    let code =
        parameter("code").ok_or_else(|| OptionError::new("this MAWP link has no `code=` in it"))?;
    // The page undoes one of each of these before it runs the code.
    let code = code.replacen("<br>", "", 1).replacen("&lt;", "<", 1).replacen("&gt;", ">", 1);

    let mut link = Link::new(Source::new("<link>", code));
    link.input = parameter("input").map(String::into_bytes);
    if let Some(version) = version {
        let unknown = || {
            OptionError::new(format!(
                "this link is for MAWP {}, which is none of 0.0, 0.1, 1.0, 1.1 and 2.0",
                quoted(version)
            ))
        };
        link.options = Options::default()
            .with(dialect::OPTION.name, Dialect::named(version).ok_or_else(unknown)?.name());
    }
    Ok(link)
}

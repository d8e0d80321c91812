//! What people write out of habit from other languages gets its fix, and what is meant is kept.

mod support;

use spacebars_syntax::Dialect;
use support::compile;

/// Each mistake, and a part of its error.
const MISTAKES: &[(&str, &str)] = &[
    ("<Badge>é</Badge>", "{{#badge name=value}}"),
    ("<UserCard />", "{{> user_card name=value}}"),
    ("<Button />", "{{> button name=value}}"),
    ("{{#each i in 1..n}}{{/each}}", "`range 1 n`"),
    ("{{#each i in 0..=3}}{{/each}}", "`range 0 4`"),
    ("{{#each (é..=n)}}{{/each}}", "`range é (add n 1)`"),
    ("{{#each i in 0 .. n}}{{/each}}", "`range 0 n`"),
    ("{{#each i in 0..users.len()}}{{/each}}", "`range 0 users.len`"),
    ("{{#each i in range(1, 5)}}{{/each}}", "`range 1 5`"),
    ("{{title[0..2]}}", "no slices"),
    ("{{#each (i, u) in users.iter().enumerate()}}{{/each}}", "{{#each users as |u i|}}"),
    ("{{#each k, v in map.items()}}{{/each}}", "{{#each map as |v k|}}"),
    ("{{#each i u in users}}{{/each}}", "{{#each users as |item key|}}"),
    ("{{#each users as u, i}}{{/each}}", "{{#each users as |u i|}}"),
    ("{{#each team.users as u (u.id)}}{{/each}}", "{{#each u in team.users}}"),
    ("{{#with user as u}}{{/with}}", "{{#with user as |u|}}"),
    ("{{price:.2f}}", "format!(\"{value:.2}\")"),
    ("{{ user:? }}", "impl std::fmt::Debug"),
    ("{#if n}é{/if}", "`{{#if n}}…{{/if}}`"),
    ("{#each users as u}{/each}", "{{#each u in users}}"),
    ("{#with user}{/with}", "two braces"),
    ("<p class='{% if n %}a{% endif %}'></p>", "`{{#if n}}…{{/if}}`"),
    ("<p {#if n}hidden{/if}></p>", "`{{#if n}}…{{/if}}`"),
    ("{{#if n}}a{:else}b{{/if}}", "`{{else}}`"),
    ("{@html body}", "{{{body}}}"),
    ("{# é #}", "{{! like this }}"),
    ("<p>{/* note */}</p>", "{{! like this }}"),
    ("{#- note -#}", "{{! like this }}"),
    ("{# TODO hide {{n}} #}", "{{! like this }}"),
    ("{# {{~#if n}}é{{/if}} #}", "{{! like this }}"),
    ("{# a {{! é}} éé #}", "{{! like this }}"),
    ("{# {% if n %} #}", "{{! like this }}"),
    ("<p>{/* <b>{{n}}</b> */}</p>", "{{! like this }}"),
    ("<title>{% block title %}x{% endblock %}</title>", "{{#*slot"),
    ("<title>{% if n %}a{% endif %}</title>", "`{{#if n}}…{{/if}}`"),
    ("{{#each team.users key='name'}}{{/each}}", "`#each` takes no keywords"),
    ("{{#each u in (active users) key='name'}}{{/each}}", "`#each` takes no keywords"),
    ("<p>Mail <ann@example.com></p>", "`&lt;`"),
    ("Mail <ann@example.com>", "`&lt;`"),
    ("{{#if n}}<ann@example.com>{{/if}}", "`&lt;`"),
    ("<p>See <https://example.com></p>", "`&lt;`"),
    ("{{// note}}", "{{! like this }}"),
    ("{{#if n}}a{/if}", "write `{{/if}}` there"),
    ("{{#if n}}a{% endif %}", "write `{{/if}}` there"),
    ("{{#if n}}a{{/endif}}", "its own name: `{{/if}}`"),
    ("{{each users}}{{/each}}", "`{{#each …}}`"),
    ("{{#if n}}a{{#else}}b{{/if}}", "with no `#`"),
    ("{{#if n}}a{{:else}}b{{/if}}", "write `{{else}}`"),
    ("{{> badge label='Hé {{name}}!'}}", "(concat \"Hé \" name \"!\")"),
    ("{{#badge '{{shout name}}'}}{{/badge}}", "`(shout name)`"),
    ("{{> badge label={{title}} }}", "inside another tag"),
    ("{{> badge label: 'é'}}", "`name=value`"),
    ("{{> badge(label='é')}}", "`badge label='é'`"),
    ("{{> badge /}}", "leave the `/` out"),
    ("{{user.can('é, a', 1)}}", "`user.can 'é, a' 1`"),
    ("{{users.map(u => u.name)}}", "no closures"),
    ("{{#if n<1}}{{/if}}", "`lt n 1`"),
    ("{{#if n = 1}}{{/if}}", "`eq n 1`"),
    ("{{#if user.admin or n}}{{/if}}", "`or user.admin n`"),
    ("{{n - 1}}", "`sub n 1`"),
    ("{{first-name}}", "`[first-name]`"),
    ("{{title ~ 'é'}}", "`concat title 'é'`"),
    ("{{user->name}}", "`user.name`"),
    ("{{*n}}", "looked through"),
    ("{{- title -}}", "{{~title~}}"),
    ("{{ title | truncate(10, 'é') }}", "{{truncate title 10 'é'}}"),
    ("{{title|upper}}", "`title.to_uppercase`"),
    ("<a href={user.url}></a>", "href={{user.url}}"),
    ("<p className='a'></p>", "write `class`"),
    ("<p style={{color: 'red'}}></p>", "as text"),
    ("<>a</>", "leave `<>`"),
    ("<%= title %>", "`{{name}}`"),
];

#[test]
fn each_habit_gets_its_fix() {
    for (text, fix) in MISTAKES {
        let error = compile(text, Dialect::Spacebars).expect_err(text);
        assert!(error.contains(fix), "{error}");
    }
}

#[test]
fn every_cut_of_a_habit_compiles_or_names_a_place() {
    for (text, _) in MISTAKES {
        for (at, c) in text.char_indices() {
            let cut = [&text[..at], &text[at + c.len_utf8()..]].concat();
            for dialect in [Dialect::Spacebars, Dialect::Handlebars] {
                assert!(compile(&cut, dialect).err().is_none_or(|error| error.starts_with("t:")));
            }
        }
    }
}

#[test]
fn what_only_looks_like_a_habit_is_kept() {
    let kept = [
        "<DIV><Span></Span></DIV><My-Card></My-Card><svg><Shape></Shape></svg>",
        "<script>let a = '{#if n}{/if}'</script><style>a{/* b */}</style>",
        "<p>Write {#if n} or {% for a in b %}</p><code>{#if a}{/if}</code>",
        "<input value='INV-{#}'> {###} {#1#} {#var#} {/*/} {/**/} {#first name#}",
        "{#} of {#}, {### ###}, {# # #}, {# of items} {#}, {n, plural, other {# of {{n}} }}",
        "{%call%} {%set%} {@html} {#b}a{/b} {#link to=a}a{/link} {% include '{{name}}' %}",
        "<textarea>{% if n %}a{% endif %}{# b #}</textarea><title>{#} {name}</title>",
        "<Center><Font>a</Font></Center><Marquee>a</Marquee>",
        "{{#each sorted by='name'}}{{/each}}{{#each sorted users by='name'}}{{/each}}",
        "<template><Card title={title}></Card></template>",
        "{{{{raw}}}}{% if n %}{% endif %}{{{{/raw}}}} &#123;# a #} {{|#if a}}{{|/if}}",
        "<a onclick='if (a) {/* b */}' title='{name}' x-on:a='() => {/* b */}'></a>",
        "{{> badge label=(concat '{{name}}')}}{{> badge 'Hi {{name}}' name=user}}",
        "{{#if eq a '{{b}}'}}{{/if}}{{translate 'Hi {{name}}'}}",
        "{{pair as of}}{{range.between in out}}{{user.pick this.or b}}{{f .. n}}",
        "{{#each or in users}}{{user.pick or b}}{{/each}}",
    ];
    for text in kept {
        assert_eq!(compile(text, Dialect::Spacebars), Ok(()), "{text}");
    }
    let text = "<Badge className='a'></Badge>{% if n %}{% endif %}{{> badge label='{{name}}'}}";
    assert_eq!(compile(text, Dialect::Handlebars), Ok(()));
}

#[test]
fn a_misspelt_attribute_of_the_live_client_gets_a_warning() {
    let cases = [
        ("<html data-sb-navigate></html>", "write `data-sb-navigation`"),
        ("<body data-sb-navigation></body>", "put it on `<html>`"),
        ("<p data-sb-kep='a'></p>", "write `data-sb-keep`"),
        ("<html data-sb-navigation><p data-sb-keep data-sb-field-path='a'></p></html>", ""),
    ];
    for dialect in [Dialect::Spacebars, Dialect::Handlebars] {
        for (text, fix) in cases {
            let warnings = support::warnings(text, dialect);
            assert!(warnings.contains(fix) && warnings.is_empty() == fix.is_empty(), "{warnings}");
        }
    }
}

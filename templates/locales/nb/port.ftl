## Written by a language model.

harbour = Havn
ships = { $count ->
    [one] Ett skip
   *[other] { $count } skip
} i { $port }
search = Søk
    .placeholder = Navn på et skip
terms = Jeg godtar { $link }
terms-name = vilkårene

spacebars-form-required = må fylles ut
spacebars-form-not-a-number = { $field ->
    [age] må være en alder
   *[other] må være et tall
}
spacebars-time-past = for { $count } { $unit ->
    [second] sekunder
    [minute] min.
    [hour] t.
   *[day] d.
    [month] md.
    [year] år
} siden

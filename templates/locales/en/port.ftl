## The messages of the manual's page on translations.

harbour = Harbour
ships = { $count ->
    [one] One ship
   *[other] { $count } ships
} in { $port }
search = Search
    .placeholder = Name of a ship
terms = I accept { $link }
terms-name = the terms

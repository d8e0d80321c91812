## Written by a language model.

label-0 = Hjem
label-1 = Dine bestillinger
label-2 = Søk i havnen
label-3 = Logg ut
label-4 = Bruksvilkår
label-5 = Ankomster i dag
label-6 = Ingenting ble funnet
label-7 = Lagre endringene
hello = Velkommen tilbake, { $name }!
ships = { $count ->
    [one] Ett skip
   *[other] { $count } skip
} i havn

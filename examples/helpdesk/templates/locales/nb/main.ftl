### Norwegian Bokmål, written by a language model. No translator has reviewed it.

## Every page

help-desk = Brukerstøtte
tickets = Saker
report = Rapport
activity = Aktivitet
notes = Notater
notes-hint = Disse blir med fra side til side
sign-out = Logg ut
cancel = Avbryt
status-open = Åpen
status-closed = Lukket

## Notices

dismiss = Lukk
notice-offline = Du er frakoblet. Kobler til igjen …
notice-unsent = Det ble ikke sendt.
notice-failed = Det gikk galt.
notice-lost = Forbindelsen ble brutt. Det kan ha blitt lagret, så sjekk før du prøver igjen.
notice-edits = De merkede endringene er ikke lagret.
notice-frozen = Siden kunne ikke oppdateres.

## Signing in

welcome = Velkommen
name = Navn
sign-in = Logg inn
signed-out = Du er logget ut

## The list

new-ticket = Ny sak
search = Søk
no-tickets = Ingen saker her.
newer = Nyere
older = Eldre
page = Side { $number }

## A new ticket

title = Tittel
description = Beskrivelse
attachment = Vedlegg
create-ticket = Opprett sak
sent-so-far = Sendt så langt
ticket-created = Saken er opprettet

## One ticket

ticket = Sak nr. { $id }
also-viewing = Ser også på: { $names }
reopen = Åpne igjen
close-ticket = Lukk saken
close-question = Lukke denne saken?
close-advice = Den blir stående i listen, og kan åpnes igjen.
close-it = Lukk den
comments = Kommentarer
comment = Kommentar
add-comment = Legg til kommentar
ticket-switched = { $closed ->
    [true] Saken er lukket
   *[false] Saken er åpnet igjen
}
save = Lagre
edit = Endre
new-part = Ny { $part ->
    [title] tittel
   *[description] beskrivelse
}
edit-part = Endre { $part ->
    [title] tittelen
   *[description] beskrivelsen
}

## The report and the activity

days = { $count ->
    [one] Én dag
   *[other] { $count } dager
}
counting = Teller …
author = Forfatter
opened = Åpnet
closed = Lukket
report-failed = Rapporten kunne ikke lages
loading-newer = Laster nyere hendelser …
loading-older = Laster eldre hendelser …
go-to-newest = Gå til de nyeste

## When there is no page

not-found = Siden finnes ikke
not-found-advice = Lenken kan være feil.
forged = Skjemaet er for gammelt
forged-advice = Gå tilbake, last det på nytt, og prøv igjen.
failed = Noe gikk galt
failed-advice = Prøv igjen om litt.

## What is wrong with a field

fault = Feltet «{ $label }» { $problem }
required = må fylles ut
empty = er tomt
too-long = har mer enn { $most } tegn
overtaken = ville erstatte «{ $text }», som noen nettopp har skrevet. Lagre igjen for å gjøre det.
spacebars-form-required = må fylles ut
spacebars-form-too-long = er for langt
spacebars-form-file-too-large = har en fil som er større enn { $size }
spacebars-form-too-many-files = kan ha høyst { $most } filer
spacebars-form-unreadable = kunne ikke leses. Velg filen på nytt
spacebars-form-no-room = kan ikke tas imot nå. Prøv igjen senere

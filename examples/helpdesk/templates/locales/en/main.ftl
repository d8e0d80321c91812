## Every page

help-desk = Help desk
tickets = Tickets
report = Report
activity = Activity
notes = Notes
notes-hint = These stay from page to page
sign-out = Sign out
cancel = Cancel
status-open = Open
status-closed = Closed

## Notices

dismiss = Dismiss
notice-offline = You are offline. Reconnecting…
notice-unsent = That was not sent.
notice-failed = That failed.
notice-lost = The connection was lost. That may have been saved; check before you try again.
notice-edits = The marked changes are not saved.
notice-frozen = This page could not be updated.

## Signing in

welcome = Welcome
name = Name
sign-in = Sign in
signed-out = Signed out

## The list

new-ticket = New ticket
search = Search
no-tickets = No tickets here.
newer = Newer
older = Older
page = Page { $number }

## A new ticket

title = Title
description = Description
attachment = Attachment
create-ticket = Create ticket
sent-so-far = Sent so far
ticket-created = Ticket created

## One ticket

ticket = Ticket #{ $id }
also-viewing = Also viewing: { $names }
reopen = Reopen
close-ticket = Close ticket
close-question = Close this ticket?
close-advice = It stays in the list, and can be reopened.
close-it = Close it
comments = Comments
comment = Comment
add-comment = Add comment
ticket-switched = { $closed ->
    [true] Ticket closed
   *[false] Ticket reopened
}
save = Save
edit = Edit
new-part = New { $part }
edit-part = Edit the { $part }

## The report and the activity

days = { $count ->
    [one] One day
   *[other] { $count } days
}
counting = Counting…
author = Author
opened = Opened
closed = Closed
report-failed = The report failed
loading-newer = Loading newer events…
loading-older = Loading older events…
go-to-newest = Go to the newest

## When there is no page

not-found = There is no such page
not-found-advice = The link may be wrong.
forged = This form is too old
forged-advice = Go back, reload it, and try again.
failed = Something went wrong
failed-advice = Try again in a moment.

## What is wrong with a field

fault = The { $label } { $problem }
required = is required
empty = is empty
too-long = has more than { $most } characters
overtaken = would replace “{ $text }”, which someone has just written. Save again to do so.

//! Each page as its visitors use it, with no browser and no server.

use spacebars::live::Visitor;

use crate::desk::Desk;
use crate::error::Failure;
use crate::events;
use crate::pages::activity::Activity;
use crate::pages::list::List;
use crate::pages::new::NewTicket;
use crate::pages::report::Report;
use crate::pages::ticket::TicketPage;

async fn desk_with(tickets: usize) -> Result<Desk, Failure> {
    let desk = Desk::open(":memory:")?;
    for number in 1..=tickets {
        desk.create(["Ines".into(), format!("Leak {number}"), String::new()], Vec::new()).await?;
    }
    Ok(desk)
}

async fn ticket(desk: &Desk, user: &str) -> Visitor<TicketPage> {
    let view = TicketPage::load(desk.clone(), user.into(), 1).await.unwrap();
    Visitor::open("/tickets/1", view).await.unwrap()
}

#[tokio::test]
async fn the_list_follows_its_url() -> Result<(), Failure> {
    let list = List::new(desk_with(12).await?);
    let mut visitor = Visitor::open("/tickets?page=2", list).await?;
    assert!(visitor.html()?.contains("Leak 2<") && !visitor.html()?.contains("Leak 3<"));
    visitor.find("Newer").click().await?;
    assert!(visitor.html()?.contains("Leak 12<"));
    visitor.find("Search").fill("leak 7").await?;
    assert_eq!(visitor.url(), "/tickets?q=leak+7");
    visitor.find("Leak 7").click().await?;
    assert_eq!(visitor.url(), "/tickets/7");
    Ok(())
}

#[tokio::test]
async fn a_ticket_needs_a_title_and_keeps_its_file() -> Result<(), Failure> {
    let desk = desk_with(0).await?;
    let mut visitor = Visitor::new(NewTicket::new(desk.clone(), "Ines".into()));
    visitor.find("Description").fill("Water on the floor").await?;
    visitor.find("Attachment").attach("../pump.log", "dry").await?;
    assert!(!visitor.html()?.contains("is required"));
    visitor.find("Create ticket").click().await?;
    assert!(visitor.html()?.contains("The title is required"));
    visitor.find("Title").fill("Leak").await?;
    assert!(!visitor.html()?.contains("is required"));
    visitor.find("Create ticket").click().await?;
    assert_eq!((&*visitor.url(), visitor.flash()), ("/tickets/1", Some("Ticket created")));
    assert_eq!(desk.ticket(1).await?.unwrap().description, "Water on the floor");
    assert_eq!(desk.attachment(1).await?, Some(("pump.log".into(), b"dry".into())));
    Ok(())
}

#[tokio::test]
async fn two_visitors_see_each_other_and_their_changes() -> Result<(), Failure> {
    let desk = desk_with(1).await?;
    let (mut ines, mut omar) = (ticket(&desk, "Ines").await, ticket(&desk, "Omar").await);
    assert!(ines.html()?.contains("Also viewing: Omar<"));
    omar.find("Comment").fill("On my way").await?;
    omar.find("Add comment").click().await?;
    ines.next_call().await?;
    assert!(ines.html()?.contains("On my way"));
    drop(omar);
    assert!(!ines.html()?.contains("Also viewing"));
    Ok(())
}

#[tokio::test]
async fn each_editor_has_its_own_state() -> Result<(), Failure> {
    let desk = desk_with(1).await?;
    let mut visitor = ticket(&desk, "Ines").await;
    visitor.find("Edit the title").click().await?;
    visitor.find("New title").fill(" ").await?;
    visitor.find("Save").click().await?;
    assert_eq!(visitor.html()?.matches("is required").count(), 1);
    visitor.find("Edit the description").click().await?;
    visitor.find("New title").fill("Flood").await?;
    visitor.find("Save").nth(0).click().await?;
    assert_eq!(desk.ticket(1).await?.unwrap().title, "Flood");
    assert!(
        visitor.html()?.contains("<h1>Flood</h1>") && visitor.html()?.contains("New description")
    );
    Ok(())
}

#[tokio::test]
async fn the_second_of_two_edits_is_told_of_the_first() -> Result<(), Failure> {
    let desk = desk_with(1).await?;
    let mut visitors = [ticket(&desk, "Ines").await, ticket(&desk, "Omar").await];
    for visitor in &mut visitors {
        visitor.find("Edit the title").click().await?;
    }
    for (visitor, title) in visitors.iter_mut().zip(["Øl", "Flood"]) {
        visitor.find("New title").fill(title).await?;
        visitor.find("Save").click().await?;
    }
    assert!(visitors[1].html()?.contains("would replace “Øl”"));
    assert_eq!(desk.search("øL".into(), 0, 9).await?.len(), 1);
    visitors[1].find("Save").click().await?;
    assert_eq!(desk.ticket(1).await?.unwrap().title, "Flood");
    Ok(())
}

#[tokio::test]
async fn the_dialog_closes_the_ticket() -> Result<(), Failure> {
    let mut visitor = ticket(&desk_with(1).await?, "Ines").await;
    visitor.find("Close it").click().await?;
    assert_eq!(visitor.flash(), Some("Ticket closed"));
    Ok(())
}

#[tokio::test]
async fn the_report_shows_that_it_is_counting() -> Result<(), Failure> {
    let mut visitor = Visitor::open("/report", Report::new(desk_with(3).await?)).await?;
    visitor.find("30 days").click().await?;
    assert!(visitor.html()?.contains("Counting"));
    visitor.settle().await?;
    assert!(visitor.html()?.contains("<td>Ines</td><td>3</td>"));
    Ok(())
}

#[tokio::test]
async fn the_activity_leaves_no_gap() -> Result<(), Failure> {
    let desk = desk_with(0).await?;
    events::make_up_history(&desk).await?;
    let mut visitor = Visitor::open("/activity", Activity::new(desk.clone())).await?;
    visitor.find("older").fire("visible", &[]).await?;
    assert_eq!(visitor.url(), "/activity?from=99950");
    desk.create(["Ines".into(), "Leak".into(), String::new()], Vec::new()).await?;
    visitor.next_call().await?;
    assert!(!visitor.html()?.contains("Ines opened a ticket"));
    for _ in 0..2 {
        visitor.find("newer").fire("visible", &[]).await?;
    }
    assert!(visitor.html()?.contains("Ines opened a ticket"));
    assert_eq!(visitor.html()?.matches("<li id=").count(), 200);
    assert_eq!(visitor.url(), "/activity");
    Ok(())
}

#[tokio::test]
async fn a_norwegian_visitor_is_answered_in_norwegian() -> Result<(), Failure> {
    let page = NewTicket::new(desk_with(0).await?, "Ines".into());
    let values = spacebars::ProvidedValues::new().with(spacebars::Language::new("nb-NO"));
    let mut visitor = values.during(|| Visitor::new(page));
    visitor.find("Opprett sak").click().await?;
    let html = visitor.html()?;
    assert!(html.contains("lang=\"nb\"") && html.contains("Feltet «tittel» må fylles ut"));
    Ok(())
}

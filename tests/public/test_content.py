import pytest

STORY = '<News><Headline isLink="{}" linkURL="{}">Seedlings</Headline><BodyBlock>{}</BodyBlock></News>'


@pytest.fixture
def content(configure, tmp_path):
    configure(home=str(tmp_path))
    (tmp_path / "content").mkdir()
    return tmp_path / "content"


def test_an_edit_shows_without_a_restart_and_text_stays_text(client, content):
    for body in ("First", "&lt;b&gt;Second"):
        (content / "News.xml").write_text(STORY.format("true", "/estimate", body))
        page = client.get("/news")
    assert "<b>Second" in page.text
    assert page.soup.article.a["href"] == "/estimate"


@pytest.mark.parametrize(("is_link", "address"), [("false", "/estimate"), ("true", "javascript:void(0)")])
def test_a_headline_links_only_when_asked_and_only_to_a_page(client, content, is_link, address):
    (content / "News.xml").write_text(STORY.format(is_link, address, "Body"))
    assert client.get("/news").soup.article.a is None


def test_a_broken_file_is_reported_to_staff_with_its_line_and_visitors_see_the_last_good_one(
    client, content, admin, login
):
    (content / "News.xml").write_text(STORY.format("", "", "Good"))
    client.get("/news")
    (content / "News.xml").write_text("<News>\n<Headline>\nFish & chips</Headline></News>")
    page = client.get("/news")
    assert (page.status, page.errors, "Good" in page.text, client.get("/").status) == (200, [], True, 200)
    assert "News.xml, line 3" in login(admin).get("/admin").errors[0]


def test_entities_are_never_expanded(client, content, admin, login):
    (content / "News.xml").write_text(
        '<!DOCTYPE n [<!ENTITY e "expanded">]><News><Headline>&e;</Headline></News>'
    )
    assert "expanded" not in client.get("/news").text
    assert "declares entities" in login(admin).get("/news").errors[0]


def test_contacts_take_the_guides_tags_in_any_combination_and_encoding(client, content):
    xml = """<?xml version="1.0" encoding="utf-16"?><Contacts>
      <Contact><HumanName>Desk Muñoz</HumanName><AddlInfo>Forests</AddlInfo><Entity>Office</Entity>
        <Email>desk@example.org</Email><Phone>555 0100</Phone><Hours>9 to 5</Hours></Contact>
      <Contact><Phone>555 0101</Phone></Contact></Contacts>"""
    (content / "Contacts.xml").write_bytes(xml.encode("utf-16"))
    cards = [card.get_text(" ", strip=True) for card in client.get("/contacts").soup.select(".card")]
    assert cards[1:] == ["Desk Muñoz Office Forests 555 0100 desk@example.org 9 to 5", "555 0101"]

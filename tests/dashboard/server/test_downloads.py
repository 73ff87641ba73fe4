import gc

from starlette.responses import PlainTextResponse
from starlette.testclient import TestClient

from srgm_dashboard.server.downloads import Downloads, File, Offer


def test_an_address_serves_the_latest_file_for_as_long_as_its_tab_lives():
    client = TestClient(Downloads(PlainTextResponse("a page")))
    offer = Offer(File("old.txt", "text/plain", lambda: b"old"))
    url = offer.url
    offer.file = File('Zähler "4.2"\r\n.csv', "text/csv", lambda: b"new")
    answer = client.get(url)
    assert answer.content == b"new"
    assert answer.headers["content-disposition"].endswith("''Z%C3%A4hler%20%224.2%22%0D%0A.csv")
    assert client.get(f"{url}x").status_code == 404
    assert client.get("/data").text == "a page"
    del offer
    gc.collect()
    assert client.get(url).status_code == 404

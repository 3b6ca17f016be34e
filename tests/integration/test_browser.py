"""Headless Chromium, on loopback. ABELRUN_SCREENSHOTS names a folder to keep the pictures in."""

import gzip
import os
import re
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from helpers import (
    EXAMPLE,
    ROOT,
    blocks,
    fasta,
    fastq,
    lacking,
    need,
    need_module,
    output,
    planted_word,
    read_fasta,
    rows,
    save,
    shell,
    table,
    tool,
)
from repeats import reverse_complement

IGV = ROOT / "build/tools/node_modules/igv/dist/igv.min.js"


class RangeHandler(SimpleHTTPRequestHandler):
    """Indexed tracks are read by byte range."""

    def do_GET(self):
        wanted = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        if not wanted:
            super().do_GET()
            return
        whole, start = Path(self.translate_path(self.path)).read_bytes(), int(wanted[1])
        part = whole[start : int(wanted[2]) + 1]
        self.send_response(206)
        self.send_header("Content-Range", f"bytes {start}-{start + len(part) - 1}/{len(whole)}")
        self.send_header("Content-Length", str(len(part)))
        self.end_headers()
        self.wfile.write(part)


@pytest.fixture(scope="module")
def browser():
    with need_module("playwright.sync_api").sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=need("chromium"), args=["--disable-gpu", "--disable-quic"]
        )
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Opens a file of the test's folder. Gives the page, and a list of what it asks for."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), RangeHandler)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    home = f"http://127.0.0.1:{server.server_port}/"
    context = browser.new_context(viewport={"width": 1000, "height": 600})

    def open_page(name):
        page, requests = context.new_page(), []

        def stay_home(route):
            requests.append(route.request.url.replace(home, ""))
            return route.continue_() if route.request.url.startswith(home) else route.abort()

        page.route("**/*", stay_home)
        page.goto(home + name)
        return page, requests

    yield open_page
    context.close()
    server.shutdown()


def picture(name):
    return Path(os.environ.get("ABELRUN_SCREENSHOTS", "."), name)


LOAD_TRACKS = """async () => {
    const look = {format: "bed", displayMode: "EXPANDED", height: 60};
    const browser = await igv.createBrowser(document.getElementById("igv"), {
        loadDefaultGenomes: false,
        reference: {id: "example", fastaURL: "example.fa", indexURL: "example.fa.fai"},
        locus: "chrA:830-1600",
        tracks: [
            {...look, name: "runs.bed", url: "runs.bed"},
            {...look, name: "runs.bed.gz", url: "runs.bed.gz", indexURL: "runs.bed.gz.tbi"},
        ],
    });
    const tracks = browser.findTracks(track => track.name?.startsWith("runs"));
    const features = await Promise.all(tracks.map(track => track.getFeatures("chrA", 0, 12000, 1)));
    return features.map(list => list.map(
        f => [f.chr, f.start, f.end, f.name, f.cdStart, f.cdEnd, f.color].map(String)));
}"""


@pytest.fixture
def igv():
    if not IGV.exists():
        lacking("igv.js")
    shutil.copy(IGV, ".")
    tool("samtools", "faidx", shutil.copy(EXAMPLE, "."))
    save("igv.html", b'<!DOCTYPE html><script src="igv.min.js"></script><div id="igv"></div>')


@pytest.mark.usefixtures("igv")
@pytest.mark.parametrize("search", ["scan", "loci"])
def test_igv_reads_coordinates_and_thick_parts(visit, search):
    output(search, "example.fa -o runs.bed")
    output(search, "example.fa -o runs.bed.gz --index")
    page, requests = visit("igv.html")
    expected = [[*r[:4], r[6], r[7], f"rgb({r[8]})"] for r in rows(search, "example.fa -r chrA")]
    assert page.evaluate(LOAD_TRACKS) == [expected, expected]
    assert any(row[1] != row[4] and row[2] != row[5] for row in expected)
    assert "runs.bed.gz.tbi" in requests
    page.wait_for_load_state("networkidle")
    page.locator("#igv").screenshot(path=picture(f"igv-{search}.png"))


LOAD_INDEXED = """async names => {
    const browser = await igv.createBrowser(document.getElementById("igv"), {
        reference: {fastaURL: "genome.fa", indexURL: "genome.fa.fai"},
        locus: "chrA", loadDefaultGenomes: false});
    const lists = [];
    for (const url of names) {
        const track = await browser.loadTrack({format: "bed", url, indexURL: url + ".tbi"});
        const features = await track.getFeatures("chrA", 0, 12000, 1);
        lists.push(features.map(f => [f.chr, f.start, f.end, f.name].map(String)));
    }
    return lists;
}"""


@pytest.mark.usefixtures("igv")
def test_the_first_two_recipes_end_in_tracks_and_a_picture(visit):
    os.symlink(ROOT / "data", "data")
    assert " shuffled " in shell("".join(blocks("docs/recipes.md", "sh")[:2]))
    names = ["runs.bed.gz", "regions.bed.gz", "vector.bed.gz"]
    lines = [table(gzip.decompress(Path(name).read_bytes())) for name in names]
    expected = [[row[:4] for row in each if row[0] == "chrA"] for each in lines]
    page, _ = visit("igv.html")
    assert page.evaluate(LOAD_INDEXED, names) == expected
    assert [len(each) for each in expected] == [4, 2, 1]
    report, _ = visit("runs.html")
    assert report.locator("#positions figure").count() and report.locator("#chance").count()


LOAD_BLOCKS = """async () => {
    const browser = await igv.createBrowser(document.getElementById("igv"), {
        reference: {fastaURL: "example.fa", indexURL: "example.fa.fai"},
        locus: "chrA:600-1400", loadDefaultGenomes: false});
    const track = await browser.loadTrack({format: "bed", url: "blocks.bed"});
    const features = await track.getFeatures("chrA", 0, 4000, 1);
    return features.flatMap(each => each.exons.map(exon => [exon.start, exon.end]));
}"""


@pytest.mark.usefixtures("igv")
def test_igv_draws_the_arms_of_a_hairpin(visit):
    word = read_fasta(Path("example.fa").read_bytes())["chrA"]
    text = fasta({"chrA": word[2000:3000] + reverse_complement(word[2750:2950])})
    save("blocks.bed", output("reversals", stdin=text))
    arms = [[int(row[1]), int(row[2])] for row in rows("reversals -O copies", stdin=text)]
    page, _ = visit("igv.html")
    assert page.evaluate(LOAD_BLOCKS) == arms and len(arms) == 2
    page.wait_for_load_state("networkidle")
    page.locator("#igv").screenshot(path=picture("igv-arms.png"))


@pytest.mark.usefixtures("igv")
def test_igv_draws_the_loci_of_an_array(visit):
    text = fasta({"chrA": "N" * 700 + ("ACGGT" * 30 + "N" * 90) * 3})
    save("blocks.bed", output("loci -O arrays", stdin=text))
    page, _ = visit("igv.html")
    assert page.evaluate(LOAD_BLOCKS) == [[700, 850], [940, 1090], [1180, 1330]]
    page.wait_for_load_state("networkidle")
    page.locator("#igv").screenshot(path=picture("igv-array.png"))


LOAD_READS = """async () => {
    const browser = await igv.createBrowser(document.getElementById("igv"), {
        loadDefaultGenomes: false,
        reference: {id: "example", fastaURL: "example.fa", indexURL: "example.fa.fai"},
        locus: "chrA:930-1120",
        tracks: [
            {name: "reads", format: "bam", url: "reads.bam", indexURL: "reads.bam.bai",
             height: 330},
            {name: "repeats", format: "bed", url: "reads.bed.gz", indexURL: "reads.bed.gz.tbi",
             displayMode: "SQUISHED", height: 330},
        ],
    });
    const [reads, repeats] = await Promise.all(["reads", "repeats"].map(
        name => browser.findTracks("name", name)[0].getFeatures("chrA", 930, 1120, 1)));
    return [reads.allAlignments().length, repeats.map(f => [f.chr, f.start, f.end].map(String))];
}"""


@pytest.fixture
def reads():
    tool("samtools", "sort", "-o", "reads.bam", ROOT / "data/reads.sam")
    tool("samtools", "index", "reads.bam")
    return "loci --aligned -m CAG -r chrA:1001-1048 reads.bam"


@pytest.mark.usefixtures("igv")
def test_igv_shows_the_repeats_beside_their_reads(visit, reads):
    output(reads, "-o reads.bed.gz --index")
    page, _ = visit("igv.html")
    expected = [row[:3] for row in rows(reads)]
    assert page.evaluate(LOAD_READS) == [len(expected), expected] != [0, []]
    page.wait_for_load_state("networkidle")
    page.locator("#igv").screenshot(path=picture("igv-reads.png"))


def test_the_report_draws_each_read(visit, reads):
    output(reads, "--report r.html")
    page, _ = visit("r.html")
    spans = [row[-1] for row in rows(reads)]
    for span in ("whole", "partial"):
        assert page.locator(f"#reads .{span}").count() == spans.count(span) > 0
    assert page.evaluate(OUTSIDE_THEIR_FIGURE) == []
    page.locator("#reads").screenshot(path=picture("report-reads.png"))
    page.screenshot(path=picture("report-aligned.png"), full_page=True)


@pytest.mark.usefixtures("reads")
def test_the_report_of_measure_draws_a_bar_for_each_read(visit):
    start = "measure reads.bam -R known.bed"
    save("known.bed", f"chrA\t1000\t1048\tID={HOSTILE[:-5]};MOTIFS=CAG\n".encode())
    output(start, "--report r.html")
    page, requests = visit("r.html")
    found = sorted(rows(start)[1:], key=lambda row: (row[7], int(row[9])))
    widths = [bar.bounding_box()["width"] for bar in page.locator(".read rect:first-of-type").all()]
    scales = [width / int(row[9]) for width, row in zip(widths, found, strict=True)]
    assert max(scales) < 1.02 * min(scales)
    assert page.locator(".arrow").count() == sum(row[8] != "whole" for row in found) > 0
    assert page.locator(".locus h2").inner_text().startswith(HOSTILE[:-5])
    assert page.locator("#alleles td").first.inner_text().startswith(HOSTILE[:-5])
    assert page.locator("#alleles").bounding_box()["y"] < 300
    assert (page.evaluate(OUTSIDE_THEIR_FIGURE), requests) == ([], ["r.html"])
    assert page.evaluate("document.documentElement.scrollWidth") <= 1000
    page.screenshot(path=picture("report-measure.png"), full_page=True)


HOSTILE = "<img/src=x/onerror=document.title=1>&amp;"

OUTSIDE_THEIR_FIGURE = """() => [...document.querySelectorAll("svg text, svg rect, svg path")]
    .filter(part => {
        const inner = part.getBoundingClientRect();
        const outer = part.closest("svg").getBoundingClientRect();
        return inner.width && (inner.left < outer.left - 4 || inner.right > outer.right + 4 ||
                               inner.top < outer.top - 4 || inner.bottom > outer.bottom + 4);
    }).map(part => part.outerHTML)"""


@pytest.mark.parametrize(("kind", "figures"), [("chromosomes", 5), ("reads", 5), ("nothing", 0)])
@pytest.mark.parametrize("search", ["scan", "loci"])
def test_the_report_draws_without_the_network(visit, rng, search, kind, figures):
    figures -= figures and search == "loci"
    satellites = search == "loci" and kind != "nothing"
    texts = {
        "chromosomes": lambda: fasta(
            {HOSTILE: "A" * 60000 + "N" * 9000}
            | {f"chr{i}": planted_word(rng, 200000 - 6000 * i) for i in range(1, 24)}
        ),
        "reads": lambda: fastq(
            {f"{HOSTILE}{i}": planted_word(rng, 150) for i in range(3000)}
            | {HOSTILE: planted_word(rng, 60) + "TTAGGG" * 16}
        ),
        "nothing": bytes,
    }
    output(search, "--report r.html", stdin=texts[kind]())
    page, requests = visit("r.html")
    assert requests == ["r.html"]
    assert page.title().endswith(" in standard input")
    assert page.locator("figure svg").count() == figures + satellites
    assert page.locator("#satellites svg").count() == satellites
    assert page.evaluate(OUTSIDE_THEIR_FIGURE) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 1000
    if figures:
        assert page.locator("#best .place, #largest .place").first.inner_text().startswith(HOSTILE)
        assert page.locator("svg .label").count() == 2 * figures + satellites
    page.screenshot(path=picture(f"report-{search}-{kind}.png"), full_page=True)
    page.set_viewport_size({"width": 390, "height": 600})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

"""measure's VCF, as bcftools takes it."""

import subprocess

import pytest
from helpers import fasta, need, output, random_word, rows, save, table, tool
from repeats import mutated


@pytest.fixture
def samples(rng):
    """Two files with three samples, aligned by minimap2 to an autosome and a haploid sequence."""
    flanks = ["TT" + random_word(rng, 900) + "TT" for _ in range(4)]

    def autosome(first, second):
        return "CCG" * 30 + flanks[0] + "CAG" * first + flanks[1] + "AAGC" * second + flanks[2]

    reference = autosome(20, 12)
    haploid = flanks[3][:450] + "GA" * 15 + flanks[3][450:]
    # An IUPAC code and lower case, where a record takes its bases.
    spelt = reference[:992] + "tY" + reference[994:]
    save("ref.fa", fasta({"chr1": spelt, "HLA-X*01:01": haploid}))
    second = 994 + 60 + 904
    save(
        "loci.bed",
        b"chr1\t0\t90\tID=first base;MOTIFS=CCG\n"
        b"chr1\t994\t1054\tID=1e5;MOTIFS=CAG\n"
        b"chr1\t1003\t1060\tID=over=lap,ping;MOTIFS=CAG\n"
        + f"chr1\t{second}\t{second + 48}\tID=%gone;MOTIFS=AAGC\n".encode()
        + b"HLA-X*01:01\t450\t480\tID=x;MOTIFS=GA\n",
    )
    people = {
        "007": [autosome(20, 0), autosome(25, 12), haploid],
        "a b": [autosome(18, 12), autosome(400, 12)[:2000], haploid.replace("GA" * 15, "GA" * 19)],
        "=1": [autosome(20, 0), autosome(20, 0)],
    }
    for number, (name, words) in enumerate(people.items()):
        reads = {f"r{i}": mutated(rng, word, 0.002) for i, word in enumerate(8 * words)}
        options = ["-Y", "-R", rf"@RG\tID:{number}\tSM:{name}", "-ax", "map-hifi", "ref.fa", "-"]
        aligned = tool("minimap2", *options, input=fasta(reads))
        tool("samtools", "sort", "-o", f"{number}.bam", input=aligned)
    return "measure -q -R loci.bed --reference ref.fa --haploid", b"HLA-X*01:01"


def bcftools(*arguments):
    result = subprocess.run([need("bcftools"), *arguments], capture_output=True)
    assert result.returncode == 0 and b"[W::" not in result.stderr, result.stderr
    return result.stdout


def test_bcftools_takes_it_and_finds_the_tables_alleles(samples):
    output(*samples, "-O vcf -o one.vcf.gz --index 0.bam 1.bam")
    output(*samples, "-O vcf -o two.vcf.gz 2.bam")
    bcftools("index", "two.vcf.gz")
    for name in ("one.vcf.gz", "two.vcf.gz"):
        bcftools("view", "-Ob", name)
        bcftools("norm", "--check-ref", "e", "-f", "ref.fa", name)
    bcftools("merge", "-m", "id", "-o", "all.vcf.gz", "one.vcf.gz", "two.vcf.gz")
    assert bcftools("query", "-l", "all.vcf.gz") == b"007\na b\n=1\n"
    for position, bases, end in table(bcftools("query", "-f", r"%POS\t%REF\t%END\n", "all.vcf.gz")):
        assert int(end) == int(position) + len(bases) - 1
    assert bcftools("query", "-r", "chr1:1058", "-f", r"%TRID\n", "one.vcf.gz") == (
        b"over%3Dlap%2Cping\n"
    )

    expected = {}
    for row in rows(*samples, "-O alleles --add sequence 0.bam 1.bam 2.bam")[1:]:
        letters = {"whole": row[-1].strip("."), "partial": "<CNV:TR>", ".": "."}[row[7]]
        expected.setdefault((int(row[1]), row[4].lstrip("'")), set()).add(letters)
    found = {}
    query = ["query", "-f", r"[%POS\t%SAMPLE\t%TGT\n]"]
    assert bcftools(*query, "all.vcf.gz").count(b"\n") == len(expected)
    both = bcftools(*query, "one.vcf.gz") + bcftools(*query, "two.vcf.gz")
    for position, sample, genotype in table(both):
        alleles = {each if each[0] in ".<" else each[1:] for each in genotype.split("/")}
        found[0 if position == "1" else int(position), sample] = alleles
    assert found == expected
    assert found[994, "a b"] == {"CAG" * 18, "<CNV:TR>"}
    assert (found[1958, "007"], found[1958, "=1"]) == ({"", "AAGC" * 12}, {""})
    assert found[0, "=1"] == {".", "<CNV:TR>"} and len(found[450, "a b"]) == 1

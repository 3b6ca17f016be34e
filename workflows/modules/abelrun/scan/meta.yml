name: abelrun_scan
description: Find abelian runs in a FASTA or FASTQ file, as indexed BED with totals and a report
keywords: [repeats, abelian runs, fasta, fastq, bed]
tools:
  - abelrun:
      description: Finds stretches of consecutive blocks that are anagrams of each other
      licence: [MIT]
input:
  - - meta:
        type: map
        description: Sample information, such as `[ id:'sample1' ]`
    - sequences:
        type: file
        description: FASTA or FASTQ, plain or gzipped
    - regions:
        type: file
        description: BED of the regions to scan, or `[]` for all
  - with_report:
      type: boolean
      description: Whether to write the HTML report
output:
  bed: { type: file, description: Runs as BED12+5 in BGZF, pattern: "*.bed.gz" }
  index: { type: file, description: Its tabix index, pattern: "*.bed.gz.{tbi,csi}" }
  stats: { type: file, description: Settings and totals, pattern: "*.stats.json" }
  report: { type: file, description: The HTML report, pattern: "*.html" }
  versions: { type: file, description: Software versions, pattern: versions.yml }

name: abelrun_measure
description: Give the length and motifs of known repeats in each aligned read, and each sample's alleles
keywords: [repeats, expansions, long reads, bam]
tools:
  - abelrun:
      description: Finds and measures tandem repeats, and stretches of blocks that are anagrams of each other
      doi: ""
      licence: [MIT]
      identifier: ""
input:
  - - meta:
        type: map
        description: Sample information, such as `[ id:'sample1' ]`
    - alignments:
        type: file
        description: SAM, BAM or CRAM, sorted by coordinate
        ontologies: []
    - index:
        type: file
        description: Their indexes, or `[]`
        ontologies: []
  - - meta2:
        type: map
        description: Reference information, such as `[ id:'genome' ]`
    - fasta:
        type: file
        description: The reference, for CRAM, VCF and flanks in clips; or `[]`
        ontologies: []
    - fai:
        type: file
        description: Its indexes, or `[]`
        ontologies: []
  - - meta3:
        type: map
        description: Catalogue information, such as `[ id:'repeats' ]`
    - catalogue:
        type: file
        description: BED of the repeats, with their motifs in column 4
        ontologies: []
  - with_report:
      type: boolean
      description: Whether to write the HTML report
output:
  reads:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.tsv.gz":
          type: file
          description: A row for each read at each locus
          pattern: "*.tsv.gz"
          ontologies: []
  summary:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.summary.tsv":
          type: file
          description: A row for each locus, sample and haplotype
          pattern: "*.summary.tsv"
          ontologies: []
  report:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.html":
          type: file
          description: The HTML report
          pattern: "*.html"
          ontologies: []
  versions_abelrun:
    - - "${task.process}":
          type: string
          description: The name of the process
      - abelrun:
          type: string
          description: The name of the tool
      - "abelrun --version | sed -n 's/^abelrun //p'":
          type: eval
          description: The command that gives its version
  alleles:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.alleles.tsv":
          type: file
          description: A row for each allele of each sample at each locus
          pattern: "*.alleles.tsv"
          ontologies: []
  vcf:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.vcf.gz":
          type: file
          description: The same alleles as VCF, if there is a reference
          pattern: "*.vcf.gz"
          ontologies: []
  index:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.vcf.gz.{tbi,csi}":
          type: file
          description: Its tabix index
          pattern: "*.vcf.gz.{tbi,csi}"
          ontologies: []
topics:
  versions:
    - - "${task.process}":
          type: string
          description: The name of the process
      - abelrun:
          type: string
          description: The name of the tool
      - "abelrun --version | sed -n 's/^abelrun //p'":
          type: eval
          description: The command that gives its version

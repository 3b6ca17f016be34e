process ABELRUN_MEASURE {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(alignments, stageAs: 'input/*', arity: '1..*'), path(index, stageAs: 'input/*')
    tuple val(meta2), path(fasta, stageAs: 'reference/*'), path(fai, stageAs: 'reference/*')
    tuple val(meta3), path(catalogue, stageAs: 'catalogue/*')
    val with_report

    output:
    tuple val(meta), path("${prefix}.tsv.gz"), emit: reads
    tuple val(meta), path("${prefix}.summary.tsv"), emit: summary
    tuple val(meta), path("${prefix}.html"), emit: report, optional: true
    tuple val("${task.process}"), val('abelrun'), eval("abelrun --version | sed -n 's/^abelrun //p'"), topic: versions, emit: versions_abelrun
    tuple val(meta), path("${prefix}.alleles.tsv"), emit: alleles
    tuple val(meta), path("${prefix}.vcf.gz"), emit: vcf, optional: true
    tuple val(meta), path("${prefix}.vcf.gz.{tbi,csi}"), emit: index, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    // A summary and VCF have no room for added fields, and VCF has its own header.
    def selection = args.replaceAll(/(^|\s)--add[ =]\S+/, '')
    def for_vcf = selection.replaceAll(/(^|\s)--header(?!\S)/, '')
    def inputs = "--threads ${task.cpus} --regions-file ${catalogue} ${fasta ? "--reference ${fasta}" : ''} ${alignments}"
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun measure ${args} --output ${prefix}.tsv.gz ${with_report ? "--report ${prefix}.html" : ''} ${inputs}
    abelrun measure ${selection} --quiet --format summary --output ${prefix}.summary.tsv ${inputs}
    abelrun measure ${args} --quiet --format alleles --output ${prefix}.alleles.tsv ${inputs}
    ${fasta ? "abelrun measure ${for_vcf} --quiet --format vcf --output ${prefix}.vcf.gz --index ${inputs}" : ''}
    """

    stub:
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    echo '' | gzip > ${prefix}.tsv.gz
    touch ${prefix}.summary.tsv ${prefix}.alleles.tsv ${with_report ? "${prefix}.html" : ''}
    ${fasta ? "echo '' | gzip > ${prefix}.vcf.gz; touch ${prefix}.vcf.gz.tbi" : ''}
    """
}

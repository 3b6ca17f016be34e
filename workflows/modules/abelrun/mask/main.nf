process ABELRUN_MASK {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(fasta, stageAs: 'input/*')
    val with_report

    output:
    tuple val(meta), path("${prefix}.masked.fa.gz"), emit: fasta
    tuple val(meta), path("${prefix}.stats.json"), emit: stats
    tuple val(meta), path("${prefix}.html"), emit: report, optional: true
    tuple val("${task.process}"), val('abelrun'), eval("abelrun --version | sed -n 's/^abelrun //p'"), topic: versions, emit: versions_abelrun

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun mask \\
        ${args} \\
        --threads ${task.cpus} \\
        --output ${prefix}.masked.fa.gz \\
        --stats ${prefix}.stats.json \\
        ${with_report ? "--report ${prefix}.html" : ''} \\
        ${fasta}
    """

    stub:
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun mask --output ${prefix}.masked.fa.gz --stats ${prefix}.stats.json \\
        ${with_report ? "--report ${prefix}.html" : ''} /dev/null
    """
}

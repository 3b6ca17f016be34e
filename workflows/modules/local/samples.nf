process PLAN_PARTS {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(sequences, stageAs: 'input/*'), path(index, stageAs: 'input/*')
    tuple val(meta2), path(fasta, stageAs: 'reference/*'), path(fai, stageAs: 'reference/*')
    val count

    output:
    tuple val(meta), path('whole.json'), emit: whole
    tuple val(meta), path('*.regions.bed', arity: '1..*'), emit: regions

    script:
    """
    plan_parts.py ${sequences} whole.json \$(seq -f %g.regions.bed ${count}) --search ${task.ext.args ?: ''} \\
        ${fasta ? "--reference ${fasta}" : ''}
    """

    stub:
    """
    plan_parts.py /dev/null whole.json \$(seq -f %g.regions.bed ${count})
    """
}

process GATHER_PARTS {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(whole), path(runs, stageAs: 'parts/*'), path(stats, stageAs: 'parts/*')

    output:
    tuple val(meta), path("${meta.id}.bed.gz"), emit: bed
    tuple val(meta), path("${meta.id}.bed.gz.{tbi,csi}"), emit: index
    tuple val(meta), path("${meta.id}.stats.json"), emit: stats

    script:
    """
    gather_parts.py --whole ${whole} --part-runs ${runs} --part-stats ${stats} \\
        --runs ${meta.id}.bed.gz --stats ${meta.id}.stats.json
    tabix --preset bed ${meta.id}.bed.gz || tabix --preset bed --csi ${meta.id}.bed.gz
    """

    stub:
    """
    touch ${meta.id}.bed.gz ${meta.id}.bed.gz.tbi ${meta.id}.stats.json
    """
}

process SUMMARIZE_SAMPLES {
    label 'process_single'

    input:
    path stats

    output:
    path 'summary.tsv'
    path '*_mqc.json'

    script:
    """
    summarize_samples.py --multiqc . ${stats} > summary.tsv
    """

    stub:
    """
    touch summary.tsv abelrun_totals_mqc.json abelrun_periods_mqc.json
    """
}

process JOIN_SUMMARIES {
    label 'process_single'

    input:
    path summaries, stageAs: 'samples/*'

    output:
    path 'summary.tsv'

    script:
    """
    join_summaries.py ${summaries} > summary.tsv
    """

    stub:
    """
    touch summary.tsv
    """
}

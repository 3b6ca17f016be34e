#compdef abelrun

local -a every by_motif by_vector by_period by_kind exact spacer for_runs reading listing viewing
every=(
  {-s+,--min-score=}'[least score]:bits:'
  {-k+,--min-copies=}'[least number of blocks, or by period]:number:'
  {-l+,--min-length=}'[least length]:number:'
  '--alphabet=[alphabet]:name:(dna protein)'
  '--letters=[an alphabet of your own]:letters:'
  '--skip-masked[treat lower case as outside the alphabet]'
  \*{-r+,--region=}'[only runs that overlap this region]:region:'
  \*{-R+,--regions-file=}'[only runs that overlap these regions]:BED file:_files'
  {-o+,--output=}'[write here]:file:_files'
  '--stats=[write totals as JSON]:file:_files'
  '--report=[write an HTML report]:file:_files'
  {-t+,--threads=}'[threads in all]:number:'
  '--engine=[engine]:name:(auto paper portable avx2 avx512 neon)'
  {-q,--quiet}'[no warnings or progress]'
  '--progress[show progress even when not at a terminal]'
  {-h,--help}'[show the help]'
  '--version[show the version]'
  '*:sequence file:_files'
)
for_runs=(
  '--anchored[every chain of blocks]'
  '--background=[chance, for the score]:name:(fitted own)'
)
reading=(
  '--shuffle=[a control: shuffle the letters in each window]:window:'
  '--keep-pairs[and keep its counts of neighbouring pairs]'
  '--control=[also search such a shuffle, and say how much is chance]:window:'
  '--seed=[picks the shuffle]:number:'
  '--reference=[the reference of a CRAM file, or of reads with = for bases]:FASTA file:_files'
)
by_vector=(\*{-v+,--vector=}'[letter counts]:vector:')
by_kind=(
  '--kind=[only results of this kind]:kind:(both tandem shuffled mirror inverted)'
  '--min-identity=[least identity]:percent:'
)
exact=('--exact[every perfect tandem repeat]')
spacer=('--spacer=[most letters between reversed copies]:number:')
by_motif=(
  \*{-m+,--motif=}'[this motif, or for runs any anagram of it]:word:'
  '--both-strands[also look for complements]'
)
by_period=(
  \*{-p+,--period=}'[block lengths]:periods:'
  '--all[keep redundant runs]'
)
listing=(
  {-O+,--format=}'[output format]:name:(bed bed12 tsv gff3 regions bedgraph records copies trf trf-dat)'
  '*--add=[more columns]:fields:_values -s , field sequence distinct pure structure substitutions insertions deletions higher_order family family_strand'
  '--aligned[place the results of sorted alignments on the reference]'
  '--window=[length of bedgraph windows]:number:'
  '--header[name the columns]'
  '--index[also write a tabix index]'
)
viewing=($by_vector $by_motif $by_period $by_kind $exact $spacer $for_runs
  '--loci[select as loci does]' '--reversals[select as reversals does]')

if ((CURRENT == 2)); then
  _values command \
    'loci[list whole repeats]' 'reversals[list reversed copies]' \
    'scan[discover exact runs]' 'find[list the runs of given counts]' \
    'show[print runs block by block]' 'mask[copy the input with runs masked]'
  return
fi
shift words
((CURRENT--))
case $words[1] in
loci) _arguments -s $every $by_period $by_motif $by_kind $exact $reading $listing \
  '--candidates[list what the loci were chosen from]' \
  '--families=[write a motif for each family]:file:_files' ;;
reversals) _arguments -s $every $by_period $by_kind $spacer $reading $listing ;;
scan) _arguments -s $every $by_period $for_runs $reading $listing ;;
find) _arguments -s $every $by_vector $by_motif $for_runs $reading $listing ;;
show) _arguments -s $every $viewing $reading '--full[do not shorten long runs]' \
  '--color=[when to colour]:when:(auto always never)' ;;
mask) _arguments -s $every $viewing '--hard[write N in place of lower case]' ;;
esac

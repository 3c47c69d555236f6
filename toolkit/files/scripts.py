"""Traditional characters, as in lists from Hong Kong and Taiwan, for the words that the reader knows."""

_PAIRS = (
    "號号 綑捆 捲卷 淨净 產产 廠厂 標标 規规 數数 質质 倉仓 單单 貨货 種种 稱称 狀状 態态 級级 爐炉 車车 "
    "權权 凍冻 結结 機机 關关 註注 銷销 暫暂 過过 實实 測测 復复 複复 論论 鋼钢 錠锭 塊块 長长 寬宽 徑径 "
    "邊边 裝装 檢检 驗验 簽签 發发 冊册 碼码 編编 庫库 業业 價价 約约 備备 銀银 認认 證证 廢废 時时 間间"
)
_TABLE = str.maketrans({pair[0]: pair[1] for pair in _PAIRS.split()})


def simplified(text: str) -> str:
    return text if text.isascii() else text.translate(_TABLE)

"""Whom a list means under 产地: the metals trade writes the works or brand there, and others a region."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rulebook.intake.spelling import folded

_PROVINCES = (
    "北京 天津 上海 重庆 河北 山西 辽宁 吉林 黑龙江 江苏 浙江 安徽 福建 江西 山东 河南 湖北 湖南 广东 海南 "
    "四川 贵州 云南 陕西 甘肃 青海 台湾 内蒙古 内蒙 广西 西藏 宁夏 新疆 香港 澳门 "
    "beijing tianjin shanghai chongqing hebei shanxi liaoning jilin heilongjiang jiangsu zhejiang anhui "
    "fujian jiangxi shandong henan hubei hunan guangdong hainan sichuan guizhou yunnan shaanxi gansu "
    "qinghai taiwan innermongolia guangxi tibet ningxia xinjiang hongkong macau"
)
_COUNTRIES = (
    "国产 国内 进口 国外 中国 中国大陆 日本 韩国 朝鲜 蒙古 印度 印尼 印度尼西亚 泰国 越南 缅甸 老挝 柬埔寨 "
    "马来西亚 菲律宾 新加坡 斯里兰卡 巴基斯坦 哈萨克斯坦 乌兹别克斯坦 伊朗 阿联酋 阿曼 巴林 卡塔尔 沙特 "
    "沙特阿拉伯 土耳其 俄罗斯 波兰 德国 法国 英国 比利时 荷兰 瑞士 瑞典 芬兰 挪威 西班牙 葡萄牙 意大利 "
    "奥地利 捷克 保加利亚 塞尔维亚 美国 加拿大 墨西哥 巴西 智利 秘鲁 玻利维亚 阿根廷 乌拉圭 牙买加 "
    "澳大利亚 澳洲 新西兰 南非 赞比亚 刚果 刚果(金) 刚果金 纳米比亚 马达加斯加 科特迪瓦 几内亚 埃及 "
    "domestic imported china cn prc japan korea southkorea mongolia india indonesia thailand vietnam myanmar "
    "laos cambodia malaysia philippines singapore srilanka pakistan kazakhstan uzbekistan iran uae oman "
    "bahrain qatar saudiarabia turkey russia poland germany france uk unitedkingdom belgium netherlands "
    "switzerland sweden finland norway spain portugal italy austria czechia bulgaria serbia us usa "
    "unitedstates canada mexico brazil chile peru bolivia argentina uruguay jamaica australia newzealand "
    "southafrica zambia congo drc namibia madagascar guinea egypt"
)
_NAMES = "|".join(map(re.escape, f"{_PROVINCES} {_COUNTRIES}".split()))
_REGION = re.compile(
    rf"(?:(?:{_NAMES})(?:province|产)?[,·/-]?){{1,3}}|.{{1,20}}(?:省|市|县|自治[区州]|共和国)"
)


class Maker(NamedTuple):
    producer: str = ""
    brand: str = ""

    def __str__(self) -> str:
        return " · ".join(dict.fromkeys(filter(None, self)))

    def is_called(self, name: str) -> bool:
        return folded(name).removesuffix("牌") in (folded(one).removesuffix("牌") for one in self if one)

    def goes_by(self, name: str) -> bool:
        """As 云岭铜业 is short for 示例云岭铜业有限公司."""
        return len(name) > 1 and folded(name) in folded(self.producer)


def is_region(name: str) -> bool:
    return bool(_REGION.fullmatch(folded(name)))


@dataclass
class Makers:
    """`expected` is the form's. `register` is asked only if a list has such a column."""

    expected: Maker = field(default_factory=Maker)
    register: Callable[[], Iterable[Maker]] = tuple

    @cached_property
    def registered(self) -> list[Maker]:
        return list(self.register())

    def named(self, name: str, titled: Maker) -> Maker | None:
        """The one maker that is known by this name. `titled` is what the list's title says."""
        usual = Maker(titled.producer or self.expected.producer, titled.brand or self.expected.brand)
        for fits in (Maker.is_called,) if is_region(name) else (Maker.is_called, Maker.goes_by):
            found = [maker for maker in self.registered if fits(maker, name)]
            if fits(usual, name) and (all(usual) or len(found) != 1):
                return usual
            if found:
                return found[0] if len(found) == 1 else None
        return None

    def unknown(self, name: str, titled: Maker) -> Maker:
        """Every product's warrants go by producer. The brand is filled only to keep another's out."""
        return Maker(name, name if titled.brand or self.expected.brand else "")
